import { isDeepStrictEqual } from 'node:util'
import { attributesOf, columnsOf } from '@shared/attribute'
import { isFilledIn, named } from '@shared/resource'
import { type Declaration, leave, Option } from '../draft'
import { isOnForms, ownName } from './paths'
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

/** A form also gets what a new record cannot do without, which the application may have filled in by code. */
export function putForm(subject: Subject, page: 'form' | 'new' | 'edit', layout: Layout): void {
  const { resource, application } = subject
  const names = namesIn(layout)
  if (names.length === 0) return
  const option = (...keys: string[]): unknown =>
    application.draft.get(placeOf(subject, ...keys)) ??
    application.draft.get(['resources', resource.name, ...keys])
  const isNeeded = (column: string): boolean => {
    const field = named(resource.fields, column)
    if (!field?.creatable || isFilledIn(resource, field) || option('states', 'field') === column)
      return false
    const isPreset = Object.hasOwn(Object(application.draft.get(placeOf(subject, 'where'))), column)
    const hasDefault =
      field.default !== null && !(field.default.kind === 'value' && field.default.value === '')
    return (
      !isPreset &&
      (field.required || (!hasDefault && Boolean(option('fields', column, 'validate', 'presence'))))
    )
  }
  const missing = attributesOf(resource)
    .filter((one) => columnsOf(one).some(isNeeded) || option('fields', one.name, 'required'))
    .map(({ name }) => name)
  putLayout(subject, [page], page === 'edit' ? layout : [...layout, ...missing])
}

export function inputOf(subject: Subject, given: string, declaration: Declaration): Option {
  const name = ownName(subject, given) ?? leave('It is not a column or a translated association.')
  if (!isOnForms(subject, name)) leave('This kind of association cannot be chosen on a form.')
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
