import { attributeNamed, columnsOf } from '@shared/attribute'
import type { Change, Edits } from '@shared/contract'
import { t } from '@shared/language'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Values } from '../../workspace/format/parts'
import type { ResourceModel } from '../../workspace/model'
import { valuesOf } from '../context'
import { stateOf } from '../form-state'
import { withChanges } from './validate'

/** Holds a save to the form's rules, whatever it came from, and adds the values that they set. */
export async function enforceRules(
  resource: ResourceModel,
  before: Values,
  changes: Change[],
  edits: Edits,
): Promise<Change[]> {
  if (!resource.hasRules) return changes
  const differing = changes.filter(({ name, value }) => value !== before[name])
  const state = await stateOf(
    resource,
    { ...before, ...valuesOf(changes) },
    differing.map(({ name }) => name),
  )
  const result = withChanges(
    changes,
    state.values.filter(({ name, value }) => value !== before[name] || named(changes, name)),
  )
  const after = { ...before, ...valuesOf(result) }
  const typed = differing.filter(({ name }) => named(edits.changes, name))
  const relations = [...(edits.links ?? []), ...(edits.nested ?? [])].map(
    ({ relation }) => relation,
  )

  const problems = [
    ...new Set([
      ...state.hidden,
      ...state.disabled,
      ...state.required,
      ...state.values.map(({ name }) => name),
    ]),
  ].flatMap((name): FieldProblem[] => {
    const attribute = attributeNamed(resource, name)
    if (!attribute) return []
    const columns = columnsOf(attribute)
    const touched = typed.filter((change) => columns.includes(change.name))
    const problem = (message: string): FieldProblem[] => [{ field: columns[0] ?? name, message }]

    // A field that has become hidden can still be cleared.
    const isLocked =
      (state.disabled.includes(name) && (touched.length > 0 || relations.includes(name))) ||
      (state.hidden.includes(name) &&
        (touched.some(({ value }) => value !== null) || relations.includes(name))) ||
      touched.some((change) => after[change.name] !== change.value)
    if (isLocked)
      return problem(
        t('{field} cannot be changed, given the record’s other values.', {
          field: attribute.label,
        }),
      )
    const isMissing =
      state.required.includes(name) &&
      columns.some((column) => after[column]?.trim() === '' || after[column] === null)
    return isMissing ? problem(`${attribute.label} ${t('is required')}.`) : []
  })
  if (problems.length > 0) throw Refusal.ofFields(problems)
  return result
}
