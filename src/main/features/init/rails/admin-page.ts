import { leave } from '../draft'
import { callsIn, isFalse, namesOf, optionsOf, textOf, textsOf } from '../ruby/tree'
import { translateFilters } from './admin-filters'
import { SETTINGS } from './admin-settings'
import { layoutOf } from './arbre'
import { wordingOf } from './labels'
import { inputOf, type Layout, namesIn, putForm, putLayout } from './layouts'
import type { Macro } from './macros'
import { ownName, pathIn } from './paths'
import { attempt, firstName, placeOf, type Subject } from './subject'

/** What is inside one `ActiveAdmin.register`. */

const ELSEWHERE =
  /^(menu|filter|remove_filter|preserve_default_filters!|index|show|sidebar|form|permit_params|csv|controller)$/
const UNCOUNTED =
  /^(private|protected|includes|breadcrumb|navigation_menu|helper\w*|(filters|comments|paginate|create_another|current_filters)=|clear_\w+|remove_action_item|require\w*)!?$/
const ACTION = /^(member_action|collection_action|batch_action|action_item)$/

export function translatePage(subject: Subject, macros: Macro[]): void {
  const all = (name: string): Macro[] => macros.filter((macro) => macro.name === name)
  for (const macro of macros) {
    const { name, args } = macro
    const translate = SETTINGS.get(name)
    if (ELSEWHERE.test(name) || UNCOUNTED.test(name)) continue
    if (translate)
      attempt(subject, name === 'scope' ? 'scope' : 'page', macro, (one) =>
        translate(subject, macro, one),
      )
    else if (name === 'batch_action' && textOf(args[0]) === 'destroy' && isFalse(args[1]))
      attempt(subject, 'action', macro, (one) => {
        if (subject.application.draft.get(placeOf(subject, 'batch')) !== false)
          one.set(placeOf(subject, 'batch'), { delete: false })
      })
    else if (ACTION.test(name))
      attempt(subject, 'action', macro, () =>
        leave('It is Ruby code. Declare an action in its place.'),
      )
    else if (/^(before|after|around)_/.test(name))
      attempt(subject, 'callback', macro, () =>
        leave('It runs Ruby code, which Backdesk’s writes skip.'),
      )
    else
      attempt(subject, 'page', macro, () =>
        leave(name === 'scope_to' ? SHOWS_MORE : 'It has no counterpart.'),
      )
  }
  for (const { block, file } of all('controller'))
    for (const node of block?.body ?? [])
      if (node.kind === 'method' || (node.kind === 'call' && !UNCOUNTED.test(node.name)))
        attempt(
          subject,
          'page',
          node.kind === 'call'
            ? { ...node, file }
            : { file, line: node.line, text: `def ${node.name}` },
          () =>
            leave(node.name === 'scoped_collection' ? SHOWS_MORE : 'It is a controller’s code.'),
        )

  const blockOf = (page: 'list' | 'show' | 'form', macro: Macro | undefined): Layout => {
    if (macro && !macro.block && optionsOf(macro).has('partial'))
      attempt(subject, 'page', macro, () => leave('It is drawn by a template.'))
    return macro ? layoutOf(subject, page, macro.block?.body ?? [], macro) : []
  }
  const [index, ...others] = all('index').sort(
    (a, b) => Number(optionsOf(a).has('as')) - Number(optionsOf(b).has('as')),
  )
  for (const other of others) attempt(subject, 'page', other, () => leave('A list has one layout.'))
  putLayout(subject, ['list', 'columns'], blockOf('list', index), subject.resource.listColumns)
  translateFilters(subject, macros)

  const show = blockOf('show', all('show').at(-1))
  const sidebars = all('sidebar').flatMap((macro): Layout => {
    const fields =
      textsOf(optionsOf(macro).get('only'))?.includes('show') &&
      show.length > 0 &&
      !optionsOf(macro).has('if') &&
      macro.block
    if (!fields)
      return (
        attempt(subject, 'page', macro, () =>
          leave('Only a sidebar of a record’s own fields can be translated.'),
        ) ?? []
      )
    return [
      {
        sidebar: wordingOf(subject.application, macro.args[0]) ?? 'Details',
        fields: blockOf('show', macro),
      },
    ]
  })
  putLayout(subject, ['show'], namesIn(show).length > 0 ? [...show, ...sidebars] : [])

  const form = blockOf('form', all('form').at(-1))
  putForm(
    subject,
    'form',
    namesIn(form).length > 0
      ? form
      : all('permit_params').flatMap((macro) => permitted(subject, macro)),
  )
  for (const macro of all('csv')) translateCsv(subject, macro)
}

const SHOWS_MORE = 'It chooses the records by Ruby code, so the list may show others here.'

/** With no form of its own, a page can change only what it permits. */
function permitted(subject: Subject, macro: Macro): Layout {
  if (macro.block)
    return (
      attempt(subject, 'form', macro, () =>
        leave('Ruby code decides what may be changed, so the form has every field.'),
      ) ?? []
    )
  return [...namesOf(macro), ...optionsOf(macro).keys()].flatMap(
    (name) =>
      attempt(subject, 'form', { ...macro, text: `permit_params :${name}` }, (one) =>
        inputOf(subject, name, one),
      ) ?? [],
  )
}

function translateCsv(subject: Subject, macro: Macro): void {
  const columns = callsIn(macro.block?.body ?? [])
    .filter((call) => call.name.startsWith('column'))
    .flatMap(
      (call) =>
        attempt(
          subject,
          'column',
          { ...call, file: macro.file, isConditional: !macro.block?.body.includes(call) },
          (declaration) => {
            const name = call.block
              ? pathIn(subject, call.block)
              : ownName(subject, firstName(call))
            return name && !name.includes('.')
              ? declaration.option(name)
              : leave('An export has only a resource’s own fields and relations.')
          },
        ) ?? [],
    )
  putLayout(subject, ['export', 'columns'], columns)
}
