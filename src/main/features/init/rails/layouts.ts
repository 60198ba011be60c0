import { isDeepStrictEqual } from 'node:util'
import { attributeNamed, attributesOf, columnsOf } from '@shared/attribute'
import { isFilledIn, named } from '@shared/resource'
import { type Declaration, leave, Option } from '../draft'
import { isOnForms, ownName, related } from './paths'
import { placeOf, type Subject } from './subject'

/** The lists of names that make up a page, whichever admin they come from. */

export type Layout = (Option | string | Section)[]
export type Section = Partial<Record<'panel' | 'group' | 'tab' | 'sidebar', string>> & {
  fields: Layout
}

export function namesIn(layout: Layout): unknown[] {
  return layout.flatMap((item) =>
    item instanceof Option
      ? item.isDropped
        ? []
        : [item.value]
      : typeof item === 'string'
        ? [item]
        : namesIn(item.fields),
  )
}

/** Puts a page in the draft, with each name once and no empty section. */
export function putLayout(
  subject: Subject,
  place: string[],
  layout: Layout,
  usual?: string[],
): void {
  const seen = new Set<unknown>()
  const distinct = (items: Layout): Layout =>
    items.flatMap((item): Layout => {
      if (item instanceof Option || typeof item === 'string')
        return namesIn([item]).some((name) => !seen.has(name) && seen.add(name)) ? [item] : []
      const fields = distinct(item.fields)
      return fields.length > 0 ? [{ ...item, fields }] : []
    })
  const kept = distinct(layout)
  const isUsual = isDeepStrictEqual(
    kept.map((item) => (item instanceof Option ? item.value : item)),
    usual,
  )
  if (isUsual) for (const item of kept) if (item instanceof Option) item.isDropped = true
  if (kept.length > 0 && !isUsual) subject.application.draft.put(placeOf(subject, ...place), kept)
}

/** What a new record cannot do without. The application may fill it in by code, and leave it off its form. */
export function neededBy(subject: Subject): string[] {
  const { resource, application } = subject
  const option = (...keys: string[]): unknown =>
    application.draft.get(placeOf(subject, ...keys)) ??
    application.draft.get(['resources', resource.name, ...keys])
  const isNeeded = (column: string): boolean => {
    const field = named(resource.fields, column)
    if (!field?.creatable || isFilledIn(resource, field) || option('states', 'field') === column)
      return false
    const isPreset = /^(string|number|boolean)$/.test(
      typeof application.draft.get(placeOf(subject, 'where', column)),
    )
    const hasDefault =
      field.default !== null && !(field.default.kind === 'value' && field.default.value === '')
    return (
      !isPreset &&
      (field.required || (!hasDefault && Boolean(option('fields', column, 'validate', 'presence'))))
    )
  }
  return attributesOf(resource)
    .filter((one) => columnsOf(one).some(isNeeded) || option('fields', one.name, 'required'))
    .map(({ name }) => name)
}

export function putForm(subject: Subject, page: 'form' | 'new' | 'edit', layout: Layout): void {
  if (namesIn(layout).length > 0)
    putLayout(subject, [page], page === 'edit' ? layout : [...layout, ...neededBy(subject)])
}

export function inputOf(subject: Subject, given: string, declaration: Declaration): Option {
  const name = ownName(subject, given) ?? leave('It is not a column or a translated association.')
  if (named(subject.resource.relations, name)?.kind === 'hasMany')
    declaration.set(placeOf(subject, 'fields', name, 'multiselect'), true)
  else if (!isOnForms(subject, name)) leave('This kind of association cannot be chosen on a form.')
  return declaration.option(name)
}

/** `actions` for a resource that has only these of Rails' routes. */
export function allowOnly(
  subject: Subject,
  has: (route: string) => boolean,
  declaration: Declaration,
): void {
  const routes = Object.entries({
    create: ['new', 'create'],
    update: ['edit', 'update'],
    delete: ['destroy'],
  })
  const allowed = routes.filter(([, needed]) => needed.every(has)).map(([name]) => name)
  if (allowed.length < routes.length) declaration.set(placeOf(subject, 'actions'), allowed)
}

/** Edits an association's records on their owner's form, with only `inputs` if there are any. */
export function nestedOf(
  subject: Subject,
  given: string,
  declaration: Declaration,
  inputs: string[] = [],
  position?: string,
): Option {
  const other = related(subject, given)
  const { name, relation } = subject.associations.get(given) ?? {}
  if (!other || !name || !relation || !/^has(One|Many)$/.test(relation.kind))
    leave('Only a has-one or has-many can be nested.')
  const columns = (one: string): string[] => {
    const attribute = attributeNamed(other.resource, one)
    return attribute ? columnsOf(attribute) : []
  }
  const known = inputs
    .flatMap((one) => ownName(other, one) ?? [])
    .filter((one) => columns(one).length > 0)
  if (known.length < inputs.length) declaration.differs('Some of its inputs are not columns.')
  const fields = [...new Set([...known, ...neededBy(other)])].filter(
    (one) =>
      !columns(one).some(
        (column) => relation.targetColumns.includes(column) || column === position,
      ),
  )
  const options = { fields: known.length > 0 ? fields : undefined, position }
  declaration.set(
    placeOf(subject, 'fields', name, 'nested'),
    (options.fields ?? position) ? options : true,
  )
  return declaration.option(name)
}
