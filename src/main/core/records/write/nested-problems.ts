import { Refusal, type FieldProblem } from '@shared/refusal'
import { named } from '@shared/resource'
import { wholeResourceOf } from '../../workspace/guard'
import { findRelation } from '../../workspace/lookup'
import type { PermittedResource, RelationModel } from '../../workspace/model'
import { problemOn, valueProblem } from '../field-problems'
import type { RecordChange } from './change-set'
import { isFatal } from './isolation'
import { applyAlso, type Writing } from './writing'

type Child = NonNullable<RecordChange['nested']>[number]['records'][number]

/** When a record is refused, its nested records are never written. This checks them anyway, so that the form shows all problems at once. */
export async function nestedProblems(
  writing: Writing,
  { nested = [] }: RecordChange,
): Promise<FieldProblem[]> {
  const found: FieldProblem[] = []
  for (const { relation: name, records } of nested)
    for (const [index, child] of records.entries()) {
      const problems = await problemsOf(
        writing,
        findRelation(writing.permittedResource, name),
        child,
      )
      found.push(...problems.map((problem) => ({ ...problem, within: { relation: name, index } })))
    }
  return found
}

/** The same refusal, with its problems beside one nested record's fields. */
export function withinRow(
  { kind, message, problems }: Refusal,
  relation: string,
  index: number,
): Refusal {
  return new Refusal(
    kind,
    message,
    problems.map((problem) => ({ ...problem, within: { relation, index } })),
  )
}

async function problemsOf(
  writing: Writing,
  { resource, targetColumns, variant, nested }: RelationModel<PermittedResource>,
  { key, changes, files = [], remove }: Child,
): Promise<FieldProblem[]> {
  const { hooks, owners } = wholeResourceOf(resource).behaviour
  // A before hook could still correct its values, and its owner is not stored for rules to read, so nothing can be said yet.
  if (!nested || remove || (owners && !key) || (key ? hooks?.beforeUpdate : hooks?.beforeCreate))
    return []
  if (key)
    return changes.flatMap(({ name, value, isText }) => {
      const field = named(resource.fields, name)
      const problem = field && !isText && valueProblem(field, value)
      return field && problem ? problemOn(resource, field, problem) : []
    })
  try {
    await applyAlso(writing, resource, { kind: 'input' }, [{ operation: 'create', changes }])
    return []
  } catch (error) {
    if (isFatal(error)) throw error
    // What a file will fill in is not missing.
    const filled = files.flatMap(
      ({
        field: {
          name,
          behaviour: { store },
        },
      }) => (store?.kind === 'column' ? [name, store.nameColumn, store.typeColumn] : []),
    )
    const owners = [...targetColumns, variant?.column, ...filled]
    return Refusal.from(error).problems.filter(({ field }) => !owners.includes(field))
  }
}
