import { Button, Group, Stack, Text } from '@mantine/core'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Resource } from '@shared/resource'
import { counted } from '@shared/wording'
import { refetch } from '../../parts/api/queries'
import { Dialog, DialogButtons } from '../../parts/page/Dialog'
import { Gradual } from '../../parts/page/Gradual'
import { JobProgress } from '../../parts/page/JobProgress'
import { Problem } from '../../parts/page/States'
import { ReasonInput } from '../../parts/writing/ReasonInput'
import { useLeaveGuard } from '../form/LeaveGuard'
import { isWaiting } from './lookups'
import { cellCount, type Edits, recordsToSave, type StagedCell, type StagedRecord } from './edits'
import { conflictsOf, problemCount, type Side, withResolved } from './problems'
import classes from './Review.module.css'
import { ReviewedRecord } from './ReviewedRecord'
import { stage } from './staging'
import { useSaving } from './use-saving'

interface Props {
  resource: Resource
  edits: Edits
  /** It is kept while the dialog is closed to mend a cell. */
  reason: string
  onReason: (reason: string) => void
  onClose: () => void
}

/** Shows what a save would change, on whichever page, and then makes it. */
export function ReviewDialog({ resource, edits, reason, onReason, onClose }: Props): ReactNode {
  const job = useSaving(resource, reason, () => {
    onReason('')
    onClose()
  })
  // Back in the list, more could be staged on top of what is being saved.
  useLeaveGuard(() => job.isRunning && t('The changes are still being saved.'))
  const list = useRef<HTMLDivElement>(null)
  const [mended, setMended] = useState<Error | null>(null)
  const records = useMemo(() => {
    const all = recordsToSave(edits)
    return [...all.filter(problemCount), ...all.filter((record) => !problemCount(record))]
  }, [edits])
  const cells = records.flatMap((record) =>
    record.cells.map((cell): [StagedRecord, StagedCell] => [record, cell]),
  )
  const conflicts = cells.filter(([record, cell]) => conflictsOf(record, cell).length > 0)
  const unread = cells.filter(([, cell]) => cell.unread !== undefined || isWaiting(cell))
  const unusable = unread.filter(([, cell]) => cell.problem).length
  const added = records.filter(({ key }) => !key).length
  const canSave = records.length > 0 && unread.length + conflicts.length === 0

  function change(edit: (edits: Edits) => Edits): void {
    if (job.isRunning) return
    const next = edit(edits)
    stage(resource.name, next)
    setMended(job.error)
    // A cell that is given up shows what is stored now.
    if (conflicts.length > 0) void refetch('records.list')
    if (cellCount(next) === 0) onClose()
    // The button that was pressed is about to go.
    else list.current?.focus()
  }
  const resolveAll = (side: Side): void => change((now) => withResolved(now, conflicts, side))
  const refusal = job.error && job.error !== mended ? Refusal.from(job.error) : undefined

  return (
    <Dialog
      title={t('{count, plural, one {Save # change} other {Save # changes}}', {
        count: cells.length,
      })}
      size={780}
      closeOnClickOutside={false}
      onClose={job.isRunning ? job.cancel : onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault()
          if (canSave) job.start()
        }}
      >
        <Stack gap="sm">
          <Text size="sm" c="dimmed">
            {[
              records.length > added &&
                t('Changes {records}.', { records: counted(records.length - added, resource) }),
              added > 0 && t('Adds {records}.', { records: counted(added, resource) }),
              t('All of it is saved, or none.'),
            ]
              .filter(Boolean)
              .join(' ')}
          </Text>
          <Problem
            error={
              unusable > 0
                ? t(
                    '{count, plural, one {# cell cannot be saved as it is. Mend it in the list, or discard it here.} other {# cells cannot be saved as they are. Mend them in the list, or discard them here.}}',
                    { count: unusable },
                  )
                : refusal?.message
            }
          />
          {conflicts.length > 1 && (
            <Group gap="xs">
              <Button variant="default" onClick={() => resolveAll('mine')}>
                {t('Keep all of mine')}
              </Button>
              <Button variant="default" onClick={() => resolveAll('theirs')}>
                {t('Keep all of theirs')}
              </Button>
            </Group>
          )}
          <div
            ref={list}
            className={classes.records}
            role="region"
            aria-label={t('Unsaved changes')}
            tabIndex={0}
          >
            <Gradual
              items={records}
              step={30}
              draw={(record) => (
                <ReviewedRecord
                  key={record.id}
                  resource={resource}
                  record={record}
                  onChange={change}
                />
              )}
            />
          </div>
          <ReasonInput value={reason} onChange={onReason} />
          <JobProgress progress={job.progress} />
          <DialogButtons>
            <Button
              variant="default"
              data-autofocus={!canSave || undefined}
              onClick={job.isRunning ? job.cancel : onClose}
            >
              {job.isRunning ? t('Cancel') : t('Keep editing')}
            </Button>
            <Button
              type="submit"
              data-autofocus={canSave || undefined}
              disabled={!canSave}
              loading={job.isRunning}
            >
              {t('Save')}
            </Button>
          </DialogButtons>
        </Stack>
      </form>
    </Dialog>
  )
}
