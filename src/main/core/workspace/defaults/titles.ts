import { isMoment, isTextual, isWholeNumber, typeOf } from '@shared/field-types'
import { named, type Sort } from '@shared/resource'
import { hasIndex, isUniqueOn, type Table } from '../../../platform/database/catalog/catalog'
import { singularOf, snakeCase } from '../labels'
import type { FieldModel, Identity, RelationModel, ResourceModel } from '../model'

/** Guesses, from names, what a person would call a record and how they would expect it sorted. */

export function titleFieldsOf(
  table: Table,
  fields: FieldModel[],
): Pick<ResourceModel, 'titleFields' | 'spareTitleFields'> {
  const referring = table.foreignKeys.flatMap(({ columns }) => columns)
  const texts = fields.filter((field) => isTextual(field) && !referring.includes(field.name))
  const byName = new Map(texts.map((field) => [snakeCase(field.name), field]))
  const own = singularOf(table.name)

  // A person's `title` is their job, so personal names come first.
  const candidates = [
    ['display_name'],
    ['full_name'],
    ['first_name', 'last_name'],
    ['firstname', 'lastname'],
    ['given_name', 'family_name'],
    ...['name', `${own}_name`, 'title', `${own}_title`, 'label', 'subject', 'headline', own]
      .concat(['company_name', 'reference', 'number', `${own}_number`, 'username', 'login'])
      .concat(['email', 'code', 'sku', 'slug', 'key', 'filename'])
      .map((name) => [name]),
  ]
  const isComplete = (names: string[]): boolean => names.every((name) => byName.has(name))
  const unique = texts.filter((field) => !typeOf(field).isLong && isUniqueOn(table, [field.name]))
  const others = texts.filter(
    (field) => !field.nullable && /_(name|title)$/.test(snakeCase(field.name)),
  )
  const isId = ({ name }: FieldModel): boolean => /(^|_)(uu)?id$/.test(snakeCase(name))
  // A parent's name says more than an id does.
  const ids = table.foreignKeys.length > 0 ? [] : unique.filter(isId)
  const choices = [
    ...candidates
      .filter(isComplete)
      .map((names) => names.flatMap((name) => byName.get(name) ?? [])),
    ...[...unique.filter((field) => !isId(field)), ...others, ...ids].map((field) => [field]),
  ]
  const isFilled = (some: FieldModel[]): boolean =>
    some.some(({ column }) => column.nearlyAlways !== 'empty')
  const titleFields = choices.find(isFilled) ?? choices[0] ?? []
  const spares = ['username', 'login', 'email'].flatMap((name) => byName.get(name) ?? [])
  return { titleFields, spareTitleFields: spares.filter((field) => !titleFields.includes(field)) }
}

/** Whom a record is about, rather than where it is kept or who last touched it. */
const PERSON =
  /^(user|customer|client|member|person|contact|author|owner|employee|student|patient)$/
const NOT_NAMING = /^(tenant|site|locale|currency)$|_by$/

/** The parent that a record with no title of its own goes by. */
export function titleParentOf(resource: ResourceModel): ResourceModel['behaviour']['titleParent'] {
  const { table, titleFields, spareTitleFields, behaviour, isLinkTable, identity } = resource
  const hasOwn = behaviour.title !== undefined || titleFields.length + spareTitleFields.length > 0
  if (hasOwn || isLinkTable || identity.kind !== 'key') return undefined

  const isOnly = ({ columns }: RelationModel): boolean => isUniqueOn(table, columns)
  function rank(relation: RelationModel): number {
    const isOptional = relation.columns.some((name) => named(resource.fields, name)?.nullable)
    const isInName = `_${singularOf(table.name)}_`.includes(
      `_${singularOf(relation.resource.table.name)}_`,
    )
    const closeness = isInName ? 1 : PERSON.test(snakeCase(relation.name)) ? 2 : 3
    return isOnly(relation) ? 0 : closeness + (isOptional ? 3 : 0)
  }
  const [relation] = resource.relations
    .filter(
      ({ kind, variant, hidden, name }) =>
        kind === 'belongsTo' && !variant && !hidden && !NOT_NAMING.test(snakeCase(name)),
    )
    .filter(({ resource: parent }) => parent.table !== table && !parent.hidden && isTitled(parent))
    .sort((a, b) => rank(a) - rank(b))
  return relation && { relation, isOnly: isOnly(relation) }
}

/** In words that SQL can give. */
function isTitled({ behaviour: { title }, titleFields }: ResourceModel): boolean {
  return title === undefined ? titleFields.length > 0 : Array.isArray(title)
}

/** Newest first where an index can give that order; otherwise by the key. */
export function defaultSortOf(table: Table, fields: FieldModel[], identity: Identity): Sort | null {
  const [lead] =
    identity.kind === 'key' ? identity.fields : identity.kind === 'content' ? [identity.anchor] : []
  if (lead && isWholeNumber(lead)) return { path: lead.name, descending: true }

  const indexed = fields.filter((field) => field.sortable && hasIndex(table, field.name, 'ordered'))
  const moment = indexed.find(isMoment)
  if (moment && (!lead || typeOf(lead).isRandom)) return { path: moment.name, descending: true }

  const field = lead ?? indexed[0]
  return field?.sortable ? { path: field.name, descending: false } : null
}
