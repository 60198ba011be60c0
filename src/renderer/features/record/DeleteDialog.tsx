import { Text } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { t } from '@shared/language'
import type { DeleteEffect, Row } from '@shared/record'
import type { Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { call } from '../../parts/api/call'
import { forgetRecords, query } from '../../parts/api/queries'
import { listPath } from '../../parts/navigation/paths'
import { Effects, SubstituteEffects } from '../../parts/writing/Effects'
import { ReasonInput } from '../../parts/writing/ReasonInput'
import { sendWithAgreement } from '../../parts/writing/agreement'
import { CaveatNotes } from '../../parts/writing/Caveats'
import { reportWrite } from '../../parts/writing/report-write'
import { ConfirmDialog } from '../../parts/page/Dialog'
import { Problem } from '../../parts/page/States'

interface Props {
  resource: Resource
  row: Row
  onClose: () => void
  onDeleted: () => void
}

/** Says what will go with the record, or what blocks it, before anything is deleted. */
export function DeleteDialog({ resource, row, onClose, onDeleted }: Props): ReactNode {
  const record = { resource: resource.name, key: row.key }
  const preview = useQuery({ ...query('records.previewDelete', record), gcTime: 0 })
  const { effects = [], caveats, refusal, instead = [] } = preview.data ?? {}
  const [reason, setReason] = useState('')
  const remove = useMutation({
    mutationFn: () =>
      sendWithAgreement(
        (agreed) => call('records.delete', { ...record, reason, agreed }),
        preview.data,
      ),
    onSuccess: (recorded) => {
      forgetRecords()
      reportWrite(t('Deleted {name}.', { name: row.title }), recorded)
      onDeleted()
    },
    onError: () => preview.refetch(),
  })

  const isBlocked = refusal !== undefined || effects.some(({ effect }) => effect === 'blocks')
  const files = resource.softDeletes ? 0 : row.cells.flatMap((cell) => cell.files ?? []).length
  const singular = inSentence(resource.singular)

  const reassurances = [
    resource.softDeletes
      ? t('It is kept under Deleted, where it can be restored.')
      : effects.length + instead.length === 0 && t('Nothing else depends on it.'),
    caveats?.isUndoable && caveats.notes.length === 0 && t('You can undo this.'),
  ]

  function pathTo({ resource: target, isIndirect }: DeleteEffect): string | undefined {
    const [only, other] = resource.relations.filter(
      (relation) => relation.target === target && relation.kind === 'hasMany',
    )
    return only && !other && !isIndirect
      ? listPath(target, { within: { ...record, relation: only.name } })
      : undefined
  }

  return (
    <ConfirmDialog
      title={
        isBlocked
          ? t('{name} cannot be deleted', { name: row.title })
          : t('Delete {name}?', { name: row.title })
      }
      confirm={isBlocked ? undefined : t('Delete {thing}', { thing: singular })}
      cancel={isBlocked ? t('OK') : t('Cancel')}
      disabled={!preview.data}
      busy={remove.isPending}
      onConfirm={() => remove.mutate()}
      onClose={onClose}
    >
      {refusal === undefined && <Effects effects={effects} pathTo={pathTo} />}
      <SubstituteEffects lines={instead} />
      {files > 0 && !isBlocked && instead.length === 0 && (
        <Text size="sm" fw={500}>
          {t('{count, plural, one {Its file is} other {Its # files are}} deleted with it.', {
            count: files,
          })}
        </Text>
      )}
      {!preview.error && (
        <Text size="sm" c="dimmed">
          {preview.isPending
            ? t('Checking what depends on it…')
            : isBlocked
              ? (refusal ??
                t('Delete those records first, or move them off this {thing}.', {
                  thing: singular,
                }))
              : reassurances.filter(Boolean).join(' ')}
        </Text>
      )}
      {!isBlocked && <CaveatNotes caveats={caveats} />}
      {!isBlocked && <ReasonInput value={reason} onChange={setReason} />}
      <Problem error={preview.error ?? remove.error} />
    </ConfirmDialog>
  )
}
