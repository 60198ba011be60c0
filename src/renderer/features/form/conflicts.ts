import { attributesOf, columnsOf, type Attribute } from '@shared/attribute'
import { overrules } from '@shared/conflict'
import type { Change } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { sameKey, type Row } from '@shared/record'
import { named, type Relation, type Resource } from '@shared/resource'
import {
  childOf,
  fileChanges,
  rebased,
  startDraft,
  valueOf,
  withValue,
  type Child,
  type Draft,
} from './draft'

/** Where a draft and someone else's save disagree, and the draft that the user's choices make of that. */

/** The record as it is stored now. */
export interface Theirs {
  row: Row
  /** Of the nested relations that the draft has touched. */
  nested: { relation: Relation; resource: Resource; rows: Row[] }[]
}

export interface Conflict {
  id: string
  /** The nested record that it concerns. */
  title?: string
  resource: Resource
  /** What is chosen together. */
  attributes: Attribute[]
  /** A side that has deleted the record has none. */
  yours: Draft | undefined
  theirs: Row | undefined
}

export function conflictsOf(resource: Resource, draft: Draft, theirs: Theirs): Conflict[] {
  return [
    ...valueConflicts('', resource, draft, theirs.row),
    ...theirs.nested.flatMap((nested) =>
      (draft.nested.get(nested.relation.name) ?? []).flatMap((child) =>
        childConflicts(nested, child),
      ),
    ),
  ]
}

/** The draft on top of their save. It gives way in the conflicts whose ids are `conceded`. */
export function resolved(
  resource: Resource,
  draft: Draft,
  theirs: Theirs,
  conceded: string[],
): Draft {
  const nested = new Map(draft.nested)
  for (const one of theirs.nested) {
    const children = nested.get(one.relation.name) ?? []
    const added = one.rows.filter((row) => !children.some((child) => isRowOf(child, row)))
    nested.set(one.relation.name, [
      ...children.flatMap((child) => resolvedChild(one, child, conceded)),
      ...added.map((row) => childOf(one.resource, row)),
    ])
  }
  const dropped = columnsConceded(valueConflicts('', resource, draft, theirs.row), conceded)
  return { ...rebased(draft, resource, theirs.row, dropped), nested }
}

/** The values that a removed record had on the form. Main refuses the delete if they have changed. */
export function valuesShown(resource: Resource, row: Row): Change[] {
  return row.cells.flatMap(({ name, value, clipped }) => {
    const field = named(resource.fields, name)
    const isOwn = field && !field.computed && !field.automatic && !isSecret(field)
    return isOwn && !clipped ? { name, value, was: value } : []
  })
}

const isRowOf = ({ draft: { base } }: Child, row: Row): boolean =>
  base !== undefined && sameKey(base.key, row.key)

function clashingChanges(resource: Resource, changes: Change[], current: Row): Change[] {
  return changes.filter((change) =>
    overrules(
      named(resource.fields, change.name),
      change,
      named(current.cells, change.name)?.value,
    ),
  )
}

function attributesChangedBy(resource: Resource, changes: Change[]): Attribute[] {
  return attributesOf(resource).filter((attribute) =>
    columnsOf(attribute).some((name) => named(changes, name)),
  )
}

/** A chosen record and the values copied from it, such as a product and its price, are one conflict. */
function valueConflicts(prefix: string, resource: Resource, yours: Draft, theirs: Row): Conflict[] {
  const groupOf = (attribute: Attribute): string =>
    yours.changes.find(({ name, carriedBy }) => carriedBy && columnsOf(attribute).includes(name))
      ?.carriedBy ?? attribute.name
  const groups = attributesChangedBy(
    resource,
    clashingChanges(resource, yours.changes, theirs),
  ).map(groupOf)
  return [...new Set(groups)].map((group) => ({
    id: prefix + group,
    attributes: attributesChangedBy(resource, yours.changes).filter(
      (one) => groupOf(one) === group,
    ),
    ...{ resource, yours, theirs },
  }))
}

function childConflicts(
  { relation, resource, rows }: Theirs['nested'][number],
  child: Child,
): Conflict[] {
  const { draft, isRemoved } = child
  if (!draft.base) return []
  const id = `${relation.name} ${child.id} `
  const theirs = rows.find((row) => isRowOf(child, row))
  const { title } = draft.base
  if (theirs && !isRemoved)
    return valueConflicts(id, resource, draft, theirs).map((one) => ({ ...one, title }))
  if (!theirs && isRemoved) return []

  // One side has deleted it. If the other only reordered it, the delete wins without a question.
  const changes = theirs
    ? clashingChanges(resource, valuesShown(resource, draft.base), theirs)
    : [
        ...draft.changes,
        ...fileChanges(draft).flatMap(({ field, add }) =>
          add.length > 0 ? { name: field, value: null } : [],
        ),
      ]
  const attributes = attributesChangedBy(resource, changes).filter(
    ({ name }) => name !== relation.nested?.position,
  )
  const yours = isRemoved ? undefined : draft
  return attributes.length > 0 ? [{ id, title, resource, attributes, yours, theirs }] : []
}

function columnsConceded(conflicts: Conflict[], conceded: string[]): string[] {
  return conflicts.flatMap(({ id, attributes }) =>
    conceded.includes(id) ? attributes.flatMap(columnsOf) : [],
  )
}

function resolvedChild(
  nested: Theirs['nested'][number],
  child: Child,
  conceded: string[],
): Child[] {
  const { relation, resource, rows } = nested
  const { draft, isRemoved } = child
  if (!draft.base) return [child]
  const conflicts = childConflicts(nested, child)
  const isConceded = conflicts.some(({ id }) => conceded.includes(id))
  const theirs = rows.find((row) => isRowOf(child, row))
  if (!theirs)
    return conflicts.length === 0 || isConceded
      ? []
      : [{ ...child, draft: recreated(resource, relation, draft) }]
  if (isRemoved) return [{ ...childOf(resource, theirs), isRemoved: !isConceded }]
  return [
    { ...child, draft: rebased(draft, resource, theirs, columnsConceded(conflicts, conceded)) },
  ]
}

/** A record that they deleted and the user keeps is made again, with the values that the form shows. */
function recreated(resource: Resource, { targetColumns, variant }: Relation, draft: Draft): Draft {
  const owners = [...targetColumns, variant?.column]
  const files = new Map([...draft.files].map(([name, { add }]) => [name, { add, remove: [] }]))
  return resource.fields
    .filter(({ name, creatable, automatic, type, computed }) => {
      const isKnown =
        !computed &&
        !isSecret({ type }) &&
        !draft.files.has(name) &&
        named(draft.base?.cells ?? [], name)?.clipped !== true
      return (
        creatable && !automatic && !owners.includes(name) && (isKnown || named(draft.changes, name))
      )
    })
    .reduce<Draft>((next, field) => withValue(next, field, valueOf(draft, field)), {
      ...startDraft(resource, undefined, []),
      files,
    })
}
