import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { resourceFor } from '@shared/attribute'
import { t } from '@shared/language'
import type { FileInfo } from '@shared/record'
import { named } from '@shared/resource'
import { call } from '../../parts/api/call'
import { forgetRecords, refetch } from '../../parts/api/queries'
import { sendWithAgreement } from '../../parts/writing/agreement'
import { ConfirmDialog } from '../../parts/page/Dialog'
import { Problem } from '../../parts/page/States'
import { type FileFieldProps, filesIn } from './FilesCell'
import { Gallery } from './Gallery'
import { useUploading } from './use-uploading'

/** An attachment field on a record's page, where each change is saved at once. */
export function RecordFiles({ resource, field, rules, row }: FileFieldProps): ReactNode {
  const place = { resource: resource.name, key: row.key, field: field.name }
  const [removing, setRemoving] = useState<FileInfo>()
  const [replacing, setReplacing] = useState<{ files: File[]; old: FileInfo }>()
  async function change(add: FileInfo[], removed?: FileInfo): Promise<void> {
    const files = [
      { field: field.name, add: add.map(({ id }) => id), remove: removed ? [removed.id] : [] },
    ]
    const input = { resource: resource.name, key: row.key, changes: [], files }
    await sendWithAgreement((agreed) => call('records.update', { ...input, agreed }))
    forgetRecords()
    await Promise.all([refetch('records.show'), refetch('history.list')])
  }
  const uploading = useUploading(place, rules, true, change)
  const remove = useMutation({
    mutationFn: (file: FileInfo) => change([], file),
    onSuccess: () => setRemoving(undefined),
  })
  function start(files: File[], old?: FileInfo): void {
    if (old && files.length > 0) setReplacing({ files, old })
    else uploading.start(files)
  }
  const { can, fields } = resourceFor(resource, row)

  return (
    <>
      <Gallery
        label={field.label}
        rules={rules}
        page="show"
        place={place}
        files={filesIn(row, field.name)}
        editing={
          can.update && named(fields, field.name)?.updatable
            ? { ...uploading, start, remove: setRemoving }
            : undefined
        }
      />
      {replacing && (
        <ConfirmDialog
          title={t('Replace {name}?', { name: replacing.old.name })}
          confirm={t('Replace')}
          onConfirm={() => (
            uploading.start(replacing.files, replacing.old),
            setReplacing(undefined)
          )}
          onClose={() => setReplacing(undefined)}
        >
          {t('The old file is deleted. This cannot be undone.')}
        </ConfirmDialog>
      )}
      {removing && (
        <ConfirmDialog
          title={t('Remove {name}?', { name: removing.name })}
          confirm={t('Remove')}
          busy={remove.isPending}
          onConfirm={() => remove.mutate(removing)}
          onClose={() => (setRemoving(undefined), remove.reset())}
        >
          {t('This cannot be undone.')}
          <Problem error={remove.error} />
        </ConfirmDialog>
      )}
    </>
  )
}
