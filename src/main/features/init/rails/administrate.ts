import { isNumeric, isTextual } from '@shared/field-types'
import { named } from '@shared/resource'
import { leave, type Source } from '../draft'
import { valueOf } from '../ruby/constants'
import { nestingOf } from '../ruby/program'
import {
  type Call,
  callsIn,
  dottedName,
  entriesOf,
  isFalse,
  isTrue,
  itemsOf,
  literalOf,
  namesOf,
  type Options,
  optionsOf,
  type Ruby,
  textOf,
  textsOf,
} from '../ruby/tree'
import { blockCondition } from './conditions'
import { allowOnly, inputOf, type Layout, putForm, putLayout } from './layouts'
import { bodyOf } from './macros'
import { setTitle } from './model'
import type { Model } from './models'
import { ownName, pathOf } from './paths'
import { type Application, attempt, placeOf, type Subject } from './subject'

export interface Dashboard extends Source {
  name: string
  model?: Model
}

export function findDashboards({ program, models }: Application): Dashboard[] {
  return [...program.classes].flatMap(([name, [first]]) => {
    if (!first || !name.endsWith('Dashboard') || !program.constants.has(`${name}::ATTRIBUTE_TYPES`))
      return []
    return {
      name,
      file: first.file,
      line: first.line,
      model: models.find(name.replace(/Dashboard$/, '')),
    }
  })
}

export function translateAdministrate(application: Application, dashboards: Dashboard[]): void {
  const { draft, subjects } = application
  const shown = dashboards.flatMap((dashboard) => {
    const { file, line, name, model } = dashboard
    const subject = draft.attempt(
      { file, line, kind: 'page', text: `class ${name}` },
      () =>
        (model && subjects.get(model)) ??
        leave('Its model is not translated, so none of the dashboard is.'),
    )
    if (subject) translateDashboard(subject, dashboard)
    return subject ?? []
  })
  if (shown.length > 0) translateRoutes(application, shown)
}

function translateDashboard(subject: Subject, { name: className, file }: Dashboard): void {
  const { program } = subject.application
  const constant = (name: string): Ruby | undefined => {
    const found = program.constants.get(`${className}::${name}`)
    return found && valueOf(found.value, { program, nesting: nestingOf(className) })
  }
  function layout(name: string, isForm: boolean, node = constant(name)): Layout {
    if (node?.kind === 'hash')
      return [...entriesOf(node)].flatMap(([group, inner]): Layout => {
        const fields = layout(name, isForm, inner)
        return group ? [{ [isForm ? 'group' : 'panel']: group, fields }] : fields
      })
    return itemsOf(node).flatMap((item) => {
      const given = textOf(item)
      const source = { file, line: item.line, text: given ? `${name} :${given}` : name }
      return (
        attempt(subject, isForm ? 'form' : 'column', source, (declaration) => {
          if (given === undefined) leave('It is worked out by Ruby code.')
          return isForm
            ? inputOf(subject, given, declaration)
            : declaration.option(
                pathOf(subject, [given]) ??
                  leave('It is not a column or a translated association.'),
              )
        }) ?? []
      )
    })
  }

  translateTypes(subject, file, entriesOf(constant('ATTRIBUTE_TYPES')))
  putLayout(
    subject,
    ['list', 'columns'],
    layout('COLLECTION_ATTRIBUTES', false),
    subject.resource.listColumns,
  )
  putLayout(subject, ['show'], layout('SHOW_PAGE_ATTRIBUTES', false))
  for (const [page, suffix] of [
    ['form', ''],
    ['new', '_NEW'],
    ['edit', '_EDIT'],
  ] as const)
    putForm(subject, page, layout(`FORM_ATTRIBUTES${suffix}`, true))
  for (const [name, block] of entriesOf(constant('COLLECTION_FILTERS')))
    attempt(
      subject,
      'filter',
      { file, line: block.line, text: `COLLECTION_FILTERS :${name}` },
      (declaration) => {
        if (block.kind === 'block' && block.parameters.length > 1) leave('It takes arguments.')
        declaration.set(placeOf(subject, 'searchFilters', name), blockCondition(subject, block))
      },
    )

  for (const [name, method] of bodyOf(program, program.classes.get(className) ?? []).methods) {
    const source = { ...method, text: `def ${name}` }
    if (name === 'display_resource')
      setTitle(subject, source, method.block, method.block.parameters[0] ?? '')
    else if (name.endsWith('_attributes'))
      attempt(subject, 'page', source, () => leave('It changes the dashboard by Ruby code.'))
  }
}

/** The types that the catalog gives as well. */
const PLAIN =
  /^(String|Text|Email|Url|Number|Boolean|Date|DateTime|Time|Password|Select|BelongsTo|HasOne|HasMany|Polymorphic|ActiveStorage|Enum|Enumerize|JSONB|Jsonb)$/
const DISPLAY = ['prefix', 'suffix', 'decimals', 'truncate']
const STRUCTURE =
  /^(searchable\w*|class_name|foreign_key|primary_key|classes|sort_by|direction|limit|order|include_blank|sortable|sorting_column)$/

function translateTypes(subject: Subject, file: string, types: Options): void {
  const searched: string[] = []
  let isSearchChanged = false
  for (const [given, node] of types) {
    const options = node.kind === 'call' ? optionsOf(node) : new Map<string, Ruby>()
    const type =
      dottedName(node.kind === 'call' ? node.receiver : node)?.replace(
        /^(Administrate::)?Field::/,
        '',
      ) ?? ''
    const name = ownName(subject, given)
    const field = named(subject.resource.fields, name ?? '')
    const isUsual = /^(String|Email|Url)$/.test(type)
    const isSearched = options.has('searchable') ? isTrue(options.get('searchable')) : isUsual
    const inner = textsOf(options.get('searchable_fields') ?? options.get('searchable_field')) ?? []
    if (name && isSearched)
      searched.push(...(field ? [name] : inner.map((one) => `${name}.${one}`)))
    isSearchChanged ||= isSearched !== isUsual && !subject.enums.has(given)

    const rest = [...options].filter(([key]) => !STRUCTURE.test(key))
    if (PLAIN.test(type) && rest.length === 0) continue
    attempt(
      subject,
      'column',
      { file, line: node.line, text: `ATTRIBUTE_TYPES :${given}` },
      (declaration) => {
        if (!PLAIN.test(type))
          leave('It is a field type of the application’s own, so the stored value is shown.')
        if (!name) leave('It is not a column or a translated association.')
        if (options.has('multiplier'))
          leave('Its multiplier has no counterpart, so the stored value is shown.')
        for (const [key, value] of rest) {
          const place = placeOf(subject, 'fields', name, key === 'collection' ? 'options' : key)
          const choices =
            key === 'collection' &&
            value.kind === 'list' &&
            value.items.every(({ kind }) => kind === 'text')
          if (
            key === 'collection' &&
            (subject.enums.has(name) || subject.application.draft.get(place))
          )
            continue
          if (choices && field && isTextual(field)) declaration.set(place, textsOf(value))
          else if (
            DISPLAY.includes(key) &&
            field &&
            (key !== 'decimals' || isNumeric(field)) &&
            literalOf(value) !== undefined &&
            !isFalse(value)
          )
            declaration.set(place, literalOf(value))
          else declaration.differs(`Its option ${key} has no counterpart.`)
        }
      },
    )
  }
  const [first] = types.values()
  if (isSearchChanged && first)
    attempt(subject, 'filter', { file, line: first.line, text: 'searchable' }, (declaration) =>
      putLayout(
        subject,
        ['search'],
        searched.map((path) => declaration.option(path)),
      ),
    )
}

/** Administrate's menu is its routes, in their order. */
function translateRoutes(application: Application, subjects: Subject[]): void {
  const { program, draft, inflections } = application
  const routes = [...program.files]
    .filter(([file]) => file.startsWith('config/routes'))
    .flatMap(([file, nodes]) =>
      callsIn(nodes)
        .filter((call) => call.name === 'namespace' && /admin/.test(namesOf(call).join()))
        .flatMap((call) =>
          routesIn(call.block?.body ?? [], '').map((route) => ({ ...route, file })),
        ),
    )
  const menu = new Map<Subject, unknown>()
  for (const { call, path, file } of routes) {
    const subject = subjects.find(({ model }) =>
      inflections.pluralsOf(inflections.underscore(model.name)).includes(path),
    )
    if (!subject || menu.has(subject)) continue
    attempt(subject, 'menu', { ...call, file }, (declaration) => {
      const options = optionsOf(call)
      const [only, except] = ['only', 'except'].map((key) =>
        options.has(key)
          ? (textsOf(options.get(key)) ?? leave('Ruby code chooses its actions.'))
          : undefined,
      )
      const has = (route: string): boolean =>
        (only?.includes(route) ?? true) && !except?.includes(route)
      allowOnly(subject, has, declaration)
      menu.set(subject, has('index') ? declaration.option(subject.name) : undefined)
    })
  }
  const items = [...menu.values()].filter((item) => item !== undefined)
  if (draft.get(['menu']) === undefined)
    draft.put(['menu'], items.length > 0 ? items : subjects.map(({ name }) => name))

  for (const [className, openings] of program.classes) {
    const path = inflections.underscore(className).replace(/^\w*admin\w*\/(.*)_controller$/, '$1')
    const subject = subjects.find(({ model }) =>
      inflections.pluralsOf(inflections.underscore(model.name)).includes(path),
    )
    if (!className.endsWith('Controller') || !subject) continue
    for (const [name, method] of bodyOf(program, openings).methods)
      attempt(subject, 'action', { ...method, text: `def ${name}` }, () =>
        leave(
          name === 'scoped_resource'
            ? 'It chooses the records by Ruby code, so the list may show more of them here.'
            : 'It is a controller’s code.',
        ),
      )
  }
}

function routesIn(nodes: Ruby[], prefix: string): { call: Call; path: string }[] {
  return nodes.flatMap((call) => {
    if (call.kind !== 'call') return call.kind === 'branch' ? routesIn(call.body, prefix) : []
    if (call.name === 'resources')
      return namesOf(call).map((name) => ({ call, path: prefix + name }))
    return routesIn(
      call.block?.body ?? [],
      call.name === 'namespace' ? `${prefix}${namesOf(call)[0]}/` : prefix,
    )
  })
}
