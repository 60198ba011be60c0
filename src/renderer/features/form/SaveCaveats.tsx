import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import { query } from '../../parts/api/queries'
import { CaveatNotes } from '../../parts/writing/Caveats'
import { useHasHistory } from '../../parts/writing/use-has-history'
import { fileChanges } from './draft'
import classes from './Form.module.css'
import type { FormScope } from './scope'

/** Warns of a change that an undo could not take back. */
export function SaveCaveats({ form: { resource, draft } }: { form: FormScope }): ReactNode {
  const secrets = draft.changes.filter(({ name }) =>
    resource.fields.some((field) => field.name === name && isSecret(field)),
  )
  const fields = [
    ...secrets.map(({ name }) => name),
    ...fileChanges(draft).map(({ field }) => field),
  ]
  const enabled = useHasHistory() && draft.base !== undefined && fields.length > 0
  const { data } = useQuery({
    ...query('records.caveats', { resource: resource.name, fields }),
    enabled,
  })
  const kept = [...draft.nested.values()].flat().filter(({ isRemoved }) => !isRemoved)
  const isDeleting = [draft, ...kept.map((child) => child.draft)]
    .flatMap(fileChanges)
    .some(({ remove }) => remove.length > 0)
  const notes = [
    ...(isDeleting ? [t('Saving deletes the files that you have removed or replaced.')] : []),
    ...((enabled && data?.notes) || []),
  ]
  return (
    notes.length > 0 && (
      <div className={classes.problem}>
        <CaveatNotes caveats={{ notes }} />
      </div>
    )
  )
}
