import { Input } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Field } from '@shared/field'
import type { FileRules } from '@shared/files'
import type { FileInfo } from '@shared/record'
import { discard } from '../../parts/api/transfer'
import { useUnsettled } from '../../parts/fields/settling'
import { filesIn } from '../files/FilesCell'
import { Gallery } from '../files/Gallery'
import { useUploading } from '../files/use-uploading'
import { FormRow } from './FormRow'
import { controlFor } from './control'
import { filesDraftOf, withFiles } from './draft'
import { type FormScope, isWritable } from './scope'

/** An attachment field on a form, where changes wait for the save. */
export function FilesRow({
  form,
  field,
  rules,
}: {
  form: FormScope
  field: Field
  rules: FileRules
}): ReactNode {
  const { resource, draft, change } = form
  const { name } = field
  const { add, remove } = filesDraftOf(draft, name)
  function edit(added: FileInfo[], removed?: FileInfo): undefined {
    if (removed && add.includes(removed)) discard([removed])
    change((current) => withFiles(current, name, added, removed))
  }
  const uploading = useUploading({ resource: resource.name, field: name }, rules, false, edit)
  const element = useUnsettled<HTMLDivElement>(uploading.progress && uploading.finished)

  const control = controlFor(form, field, [field])
  const isOpen = isWritable(form, field) && !control.disabled
  if (!isOpen && !draft.base) return null
  return (
    <FormRow control={control} changed={add.length + remove.length > 0}>
      <Input.Wrapper
        ref={element}
        label={field.label}
        labelElement="div"
        withAsterisk={control.withAsterisk}
        description={control.description}
        error={control.error}
      >
        <Gallery
          label={field.label}
          rules={rules}
          page="form"
          place={draft.base && { resource: resource.name, key: draft.base.key, field: name }}
          files={filesIn(draft.base, name).filter(({ id }) => !remove.includes(id))}
          staged={add}
          isSaving={form.isSaving}
          editing={isOpen ? { ...uploading, remove: (file) => edit([], file) } : undefined}
        />
      </Input.Wrapper>
    </FormRow>
  )
}
