import { leave } from '../draft'
import { type Call, callsIn, namesOf, optionsOf, type Ruby, textsOf } from '../ruby/tree'
import { allowOnly } from './layouts'
import { bodyOf } from './macros'
import { type Application, attempt, type Subject } from './subject'

/** Administrate's menu is its routes, in their order. */
export function translateRoutes(application: Application, subjects: Subject[]): void {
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
            ? 'It chooses the records by Ruby code, so the list may show others here.'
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
