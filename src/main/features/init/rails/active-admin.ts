import { labelOf } from '../../../core/workspace/labels'
import type { ResourceModel } from '../../../core/workspace/model'
import { leave, type Source } from '../draft'
import {
  type Call,
  callsIn,
  describe,
  dottedName,
  isFalse,
  itemsOf,
  numberOf,
  optionsOf,
  textOf,
} from '../ruby/tree'
import { translatePage } from './admin-page'
import { setLabel, wordingOf } from './labels'
import { bodyOf, type Macro } from './macros'
import { type MenuEntry, putMenu } from './menu'
import type { Model } from './models'
import { inheritDefaultScope } from './scopes'
import { type Application, attempt, placeOf, type Subject } from './subject'
import { another } from './subjects'

export interface Registration extends Source {
  call: Call
  model?: Model
}

export function findRegistrations({ program, models }: Application): Registration[] {
  return [...program.files].flatMap(([file, nodes]) =>
    callsIn(nodes)
      .filter(
        ({ receiver, name }) =>
          dottedName(receiver) === 'ActiveAdmin' && name.startsWith('register'),
      )
      .map((call) => ({
        file,
        line: call.line,
        call,
        model: models.find(dottedName(call.args[0]) ?? ''),
      })),
  )
}

export function translateActiveAdmin(
  application: Application,
  registrations: Registration[],
  resources: ResourceModel[],
): void {
  const { draft, program, subjects, settings } = application
  const menus = new Map<string, MenuEntry[]>()
  const taken = new Set<string>()
  const usual = textOf(settings.value('default_namespace', /active_admin/)) ?? 'admin'
  const namespaceOf = ({ call }: Registration): string =>
    textOf(optionsOf(call).get('namespace')) ?? usual
  const isFurther = (one: Registration): number =>
    Number(optionsOf(one.call).has('as') || namespaceOf(one) !== usual)

  for (const registration of [...registrations].sort((a, b) => isFurther(a) - isFurther(b))) {
    const { file, line, call, model } = registration
    const namespace = namespaceOf(registration)
    const alias = textOf(optionsOf(call).get('as'))
    const subject = draft.attempt(
      { file, line, kind: 'page', text: describe(call) },
      (declaration) => {
        if (call.name === 'register_page')
          leave('It is a page of Ruby code. Declare a dashboard in its place.')
        const own =
          (model && subjects.get(model)) ??
          leave('Its model is not translated, so none of the page is.')
        return taken.has(own.name)
          ? another(own, alias ?? `${namespace}_${own.model.name}`, resources, declaration)
          : own
      },
    )
    if (!subject) continue
    taken.add(subject.name)
    if (model && subject !== subjects.get(model)) inheritDefaultScope(subject)
    if (alias) {
      const words = application.inflections.underscore(alias).replace(/\W+/g, '_')
      setLabel(subject, ['singular'], labelOf(words))
      setLabel(subject, ['label'], labelOf(application.inflections.pluralsOf(words)[0] ?? words))
    }
    const { macros } = bodyOf(program, [{ file, nesting: [], body: call.block?.body ?? [] }])
    translatePage(subject, macros)
    const entry = menuEntry(
      subject,
      registration,
      macros.findLast(({ name }) => name === 'menu'),
    )
    if (entry) menus.set(namespace, [...(menus.get(namespace) ?? []), entry])
  }

  for (const [namespace, entries] of menus)
    putMenu(
      draft,
      namespace === usual || menus.size === 1 ? ['menu'] : ['namespaces', namespace, 'menu'],
      entries,
    )
  for (const { file, line } of registrations.length > 0
    ? settings.all('authorization_adapter=')
    : [])
    draft.attempt({ file, line, kind: 'page', text: 'authorization_adapter' }, () =>
      leave(
        'Who may do what is Ruby code. Until the workspace has roles, everyone may do all that the login can.',
      ),
    )
}

function menuEntry(
  subject: Subject,
  { file, line }: Registration,
  macro: Macro | undefined,
): MenuEntry | undefined {
  const { application, name, resource } = subject
  const { draft } = application
  return attempt(subject, macro && 'menu', macro ?? { file, line, text: 'menu' }, (declaration) => {
    // What no menu names is under "Other".
    if (isFalse(macro?.args[0]) || draft.get(placeOf(subject, 'parent')) !== undefined)
      return undefined
    const options = macro ? optionsOf(macro) : new Map<string, undefined>()
    const own = draft.get(placeOf(subject, 'label'))
    const usual =
      typeof own === 'string' ? own : name === resource.name ? resource.label : labelOf(name)
    const label = wordingOf(application, options.get('label'))
    const given = itemsOf(options.get('parent'))
    const parents = given.flatMap((node) => wordingOf(application, node) ?? [])
    if (options.has('if'))
      declaration.differs('Ruby code decides who sees it, and here everyone does.')
    if (parents.length < given.length || (options.has('label') && !label))
      declaration.differs('Its label or its parent is worked out by Ruby code.')
    return {
      id: name,
      label: label ?? usual,
      priority: numberOf(options.get('priority')) ?? 10,
      parents,
      item: declaration.option(label && label !== usual ? { resource: name, label } : name),
    }
  })
}
