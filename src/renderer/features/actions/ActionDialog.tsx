import { Button, List, MultiSelect, Stack, Text } from '@mantine/core'
import { useMergedRef } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useCallback, useState, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { type ActionResult, REASON_FIELD, type Skips } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Action, Resource } from '@shared/resource'
import { counted } from '@shared/wording'
import { call } from '../../parts/api/call'
import { query } from '../../parts/api/queries'
import { useJob } from '../../parts/api/use-job'
import { useSettledSubmit } from '../../parts/fields/settling'
import { Effects, SubstituteEffects } from '../../parts/writing/Effects'
import { ReasonInput } from '../../parts/writing/ReasonInput'
import { AttributeRows } from '../form/AttributeRows'
import { ConflictDialog } from '../form/ConflictDialog'
import formClasses from '../form/Form.module.css'
import { afterWrite } from '../../parts/writing/report-write'
import { sendWithAgreement } from '../../parts/writing/agreement'
import { CaveatNotes } from '../../parts/writing/Caveats'
import { ConfirmDialog, Dialog, DialogButtons } from '../../parts/page/Dialog'
import { JobProgress } from '../../parts/page/JobProgress'
import { Problem } from '../../parts/page/States'
import { Sample } from './Sample'
import { ACTION_WORDING } from './kinds'
import type { Target } from './target'
import { useActionForm } from './use-action-form'
import { useSample } from './use-sample'

interface Props {
  resource: Resource
  action: Action
  target: Target
  onClose: () => void
  onDone: (result: ActionResult) => void
}

/** Says what an action will touch and leave out, takes its input, and follows it while it runs. */
export function ActionDialog({
  resource,
  action,
  target: { row, ...records },
  onClose,
  onDone,
}: Props): ReactNode {
  const form = useActionForm(resource, action, row)
  const [reason, setReason] = useState('')
  const request = { resource: resource.name, action: action.name, ...records }
  const fields = form.choosing && form.columns
  // Not among the queries that refresh by themselves: the count must stay the one that the user saw.
  const preview = useQuery({
    ...query('actions.preview', { ...request, fields }),
    gcTime: 0,
    placeholderData: keepPreviousData,
  })
  const { count = 0, skipped, effects = [], caveats, refusal, instead = [] } = preview.data ?? {}
  const isCollection = action.on.includes('collection')
  const sample = useSample(
    request,
    form,
    !row &&
      count > 0 &&
      traitsOfAction(action).operation !== 'delete' &&
      (!form.choosing || form.names.length > 0),
  )
  const shownCaveats = {
    notes: [...new Set([...(caveats?.notes ?? []), ...(sample?.caveats.notes ?? [])])],
    losses: [...(caveats?.losses ?? []), ...(sample?.caveats.losses ?? [])],
  }
  const job = useJob(
    async (id) => {
      const input = {
        ...request,
        id,
        reason,
        input: await form.input(),
        expected: count,
        skip: true,
      }
      return sendWithAgreement((agreed) => call('actions.run', { ...input, agreed }), {
        effects,
        caveats: shownCaveats,
      }).catch(async (error: unknown) => {
        const { kind } = Refusal.from(error)
        // A call that failed is in the history, and may have changed something.
        if (traitsOfAction(action).calls) void afterWrite()
        if (kind === 'conflict' || kind === 'cancelled') await preview.refetch()
        if (kind === 'conflict') await form.findConflicts()
        throw error
      })
    },
    (result) => {
      onDone(result)
      if (result.skipped.count <= (skipped?.count ?? 0)) onClose()
    },
  )
  // Otherwise the focus would start on the dialog's close button. The inputs may arrive after it opens.
  const asksFirst = !form.choosing && Boolean(action.input ?? action.needsReason)
  const isReady = form.names.length === 0 || form.isReady
  const focusFirstInput = useCallback(
    (element: HTMLElement | null) => {
      const input = element?.querySelector<HTMLElement>(':is(input, textarea):enabled')
      if (!asksFirst || !isReady) return
      input?.toggleAttribute('data-autofocus', true)
      input?.focus()
    },
    [asksFirst, isReady],
  )
  const isBlocked = refusal !== undefined || effects.some(({ effect }) => effect === 'blocks')
  const isPossible =
    preview.data &&
    !preview.isPlaceholderData &&
    (isCollection || count > 0) &&
    !isBlocked &&
    (!form.choosing || form.names.length > 0)
  const { element, submit, isWaiting } = useSettledSubmit(() => isPossible && job.start())
  const ref = useMergedRef(element, focusFirstInput)
  const what = row?.title ?? counted(count, resource)
  if (job.output)
    return (
      <ConfirmDialog
        title={t('{action}: done for {name}.', {
          action: action.label,
          name: counted(job.output.count, resource),
        })}
        cancel={t('OK')}
        onConfirm={onClose}
        onClose={onClose}
      >
        <Skipped
          heading={
            traitsOfAction(action).calls
              ? t('Not known to be done: {records}', {
                  records: counted(job.output.skipped.count, resource),
                })
              : t('Skipped: {records}', { records: counted(job.output.skipped.count, resource) })
          }
          skips={job.output.skipped}
        />
      </ConfirmDialog>
    )

  const { problems = [] } = job.error ? Refusal.from(job.error) : {}
  const problemOn = (names: string[]): string | undefined =>
    problems.find(({ field }) => names.includes(field))?.message
  const isPlaced =
    problems.length > 0 &&
    problems.every(({ field }) => [...form.columns, REASON_FIELD].includes(field))
  const hasInputs = Boolean(form.choosing ?? action.input ?? action.needsReason)
  return (
    <Dialog
      title={isCollection || !preview.data ? action.label : `${action.label}: ${what}`}
      size={500}
      closeOnClickOutside={!hasInputs}
      onClose={() => job.isRunning || onClose()}
    >
      <Stack
        renderRoot={(root) => <form {...root} ref={ref} />}
        gap="sm"
        onSubmit={(event) => {
          event.preventDefault()
          submit()
        }}
      >
        {typeof action.confirm === 'string' && (
          <Text size="sm" fw={500}>
            {action.confirm}
          </Text>
        )}
        {action.hint && (
          <Text size="sm" c="dimmed">
            {action.hint}
          </Text>
        )}
        {form.choosing && (
          <MultiSelect
            label={t('Fields to change')}
            description={t('Every record gets the same value. A field left blank is emptied.')}
            data-autofocus
            searchable
            data={form.choosing.offered.map(({ name, label }) => ({ value: name, label }))}
            value={form.names}
            onChange={form.choosing.choose}
            onOptionSubmit={() =>
              setTimeout(
                () =>
                  document
                    .querySelector<HTMLElement>(
                      '[data-inputs] > div > :last-child :is(input, textarea)',
                    )
                    ?.focus(),
                50,
              )
            }
          />
        )}
        {form.names.length > 0 && (
          <div className={formClasses.small} data-inputs>
            {form.isReady && <AttributeRows form={{ ...form, problemOn }} names={form.names} />}
          </div>
        )}
        {preview.isPending && (
          <Text size="sm" c="dimmed">
            {t('counting…')}
          </Text>
        )}
        <Effects effects={effects} />
        <SubstituteEffects lines={refusal === undefined ? instead : [refusal]} />
        {sample && <Sample records={sample.records} count={count} />}
        {skipped && skipped.count > 0 && (
          <Skipped
            heading={t('It will leave out {records}:', {
              records: counted(skipped.count, resource),
            })}
            skips={skipped}
          />
        )}
        <ReasonInput
          value={reason}
          onChange={setReason}
          isRequired={action.needsReason}
          error={problemOn([REASON_FIELD])}
        />
        <CaveatNotes caveats={shownCaveats} />
        <JobProgress progress={job.progress} />
        <Problem error={preview.error ?? (!isPlaced && job.error)} />
        <DialogButtons>
          <Button
            variant="default"
            data-autofocus={!hasInputs || undefined}
            onClick={job.isRunning ? job.cancel : onClose}
          >
            {t('Cancel')}
          </Button>
          <Button
            type="submit"
            color={action.isDangerous ? 'red' : undefined}
            disabled={!isPossible}
            loading={job.isRunning || isWaiting}
          >
            {ACTION_WORDING[action.kind].submit(action.label)}
          </Button>
        </DialogButtons>
      </Stack>
      {form.conflicts.length > 0 && (
        <ConflictDialog
          resource={resource}
          conflicts={form.conflicts}
          onResolve={(conceded) => (flushSync(() => form.resolve(conceded)), submit())}
          onClose={form.dismissConflicts}
        />
      )}
    </Dialog>
  )
}

function Skipped({
  heading,
  skips: { count, records },
}: {
  heading: string
  skips: Skips
}): ReactNode {
  return (
    <div>
      <Text size="sm" fw={500}>
        {heading}
      </Text>
      <List size="sm" c="dimmed" mah={140} style={{ overflowY: 'auto' }} tabIndex={0}>
        {[...new Set(records.map(({ why }) => why))].map((reason) => (
          <List.Item key={reason}>
            <Text span inherit c="var(--mantine-color-text)">
              {reason}
            </Text>{' '}
            {records.flatMap(({ title, why }) => (why === reason ? title : [])).join(', ')}
          </List.Item>
        ))}
        {count > records.length && (
          <List.Item>{t('And {count} more.', { count: count - records.length })}</List.Item>
        )}
      </List>
    </div>
  )
}
