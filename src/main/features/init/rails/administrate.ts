import { leave, type Source } from '../draft'
import { valueOf } from '../ruby/constants'
import { nestingOf } from '../ruby/program'
import { entriesOf, itemsOf, type Ruby, textOf } from '../ruby/tree'
import { translateRoutes } from './administrate-routes'
import { translateTypes, typeNameOf } from './administrate-types'
import { blockCondition, typedCondition } from './conditions'
import { inputOf, type Layout, nestedOf, putForm, putLayout } from './layouts'
import { bodyOf } from './macros'
import { setTitle } from './model'
import type { Model } from './models'
import { pathOf } from './paths'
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
  const types = entriesOf(constant('ATTRIBUTE_TYPES'))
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
          if (isForm && typeNameOf(types.get(given)) === 'NestedHasMany')
            return nestedOf(subject, given, declaration)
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

  translateTypes(subject, file, types)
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
        const isTyped = block.kind === 'block' && block.parameters.length > 1
        declaration.set(
          placeOf(subject, 'searchFilters', name),
          isTyped ? typedCondition(subject, block, 1) : blockCondition(subject, block),
        )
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
