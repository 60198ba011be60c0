import { type Attribute, attributeNamed, columnsOf } from '@shared/attribute'
import type { Change, Edits } from '@shared/contract'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { sql } from '../../database/sql'
import type { Values } from '../../workspace/format/parts'
import type { ResourceModel } from '../../workspace/model'
import { valuesOf } from '../context'
import { stateOf } from '../form-state'
import { hasKey } from '../identity'
import { countSql } from '../read/filter'
import { column, from, sourceOf } from '../source'
import type { Writing } from './pipeline'
import { withChanges } from './validate'

export interface Ruling {
  /** The changes, with the values that rules set. */
  changes: Change[]
  /** What this save must not leave blank. */
  required: Attribute[]
}

/** Holds a save to the form's rules, whatever it came from. */
export async function applyRules(
  resource: ResourceModel,
  isNew: boolean,
  before: Values,
  changes: Change[],
  edits: Edits,
): Promise<Ruling> {
  if (!resource.hasRules) return { changes, required: [] }
  const differing = changes.filter(({ name, value }) => value !== before[name])
  const state = await stateOf(
    resource,
    { ...before, ...valuesOf(changes) },
    differing.map(({ name }) => name),
  )

  const attributes = (names: string[]): Attribute[] =>
    [...new Set(names)].flatMap((name) => attributeNamed(resource, name) ?? [])
  const typedIn = (attribute: Attribute): Change[] =>
    differing.filter(
      ({ name }) => named(edits.changes, name) && columnsOf(attribute).includes(name),
    )
  const isRelinked = ({ name }: Attribute): boolean =>
    [...(edits.links ?? []), ...(edits.nested ?? [])].some(({ relation }) => relation === name) ||
    (edits.files ?? []).some(({ field }) => field === name)
  const isTouched = (attribute: Attribute): boolean =>
    typedIn(attribute).length > 0 || isRelinked(attribute)

  const locked = [
    ...attributes(state.disabled).filter(isTouched),
    // A field that has become hidden can still be cleared.
    ...attributes(state.hidden).filter(
      (attribute) =>
        isRelinked(attribute) || typedIn(attribute).some(({ value }) => value !== null),
    ),
    ...attributes(state.values.map(({ name }) => name)).filter((attribute) =>
      typedIn(attribute).some(({ name, value }) => named(state.values, name)?.value !== value),
    ),
  ]
  if (locked.length > 0) {
    throw Refusal.ofFields(
      locked.map((attribute) =>
        problemAt(
          attribute,
          t('{field} cannot be changed, given the record’s other values.', {
            field: attribute.label,
          }),
        ),
      ),
    )
  }

  // A record that already fell short of a rule can still have its other fields changed.
  const already = isNew ? [] : (await stateOf(resource, before, [])).required
  return {
    changes: withChanges(
      changes,
      state.values.filter(({ name, value }) => value !== before[name] || named(changes, name)),
    ),
    required: attributes(state.required).filter(
      (attribute) => !already.includes(attribute.name) || isTouched(attribute),
    ),
  }
}

function problemAt(
  attribute: Attribute,
  message = `${attribute.label} ${t('is required')}.`,
): FieldProblem {
  return { field: columnsOf(attribute)[0] ?? attribute.name, message }
}

export function missingFields({ required }: Ruling, record: Values): FieldProblem[] {
  const isBlank = (name: string): boolean => record[name] === null || record[name]?.trim() === ''
  return required
    .filter((attribute) => columnsOf(attribute).some(isBlank))
    .map((attribute) => problemAt(attribute))
}

/** A required has-one, has-many or many-to-many must have a record, and an attachment a file, once everything is written. */
export async function expectChildren(
  { run, resource }: Writing,
  key: Key,
  { required }: Ruling,
): Promise<void> {
  const source = sourceOf(resource)
  for (const attribute of required) {
    const relation = named(resource.relations, attribute.name)
    const isFiles = attribute.kind === 'field' && attribute.field.computed === 'files'
    if (!isFiles && (!relation || relation.kind === 'belongsTo')) continue
    const present = relation ? countSql(source, relation) : column(source, attribute.name)
    const { count } = await run(
      sql`select from ${from(source)} where ${hasKey(source, key)} and ${present} > 0`,
    )
    if (count === 0 && isFiles) throw Refusal.ofFields([problemAt(attribute)])
    if (count === 0)
      throw Refusal.ofFields([
        problemAt(attribute, t('{field} needs at least one record.', { field: attribute.label })),
      ])
  }
}
