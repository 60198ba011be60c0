import type { Dashboard } from '@shared/dashboard'
import type { Block, MenuItem, Namespace } from '@shared/presentation'
import type { Effects } from '../format/resource'
import type { ResourceModel } from '../model'

/** Replaces every label and hint that `words` has a translation for. */
export function translate(
  resources: ResourceModel[],
  namespaces: Namespace[],
  dashboards: Dashboard[],
  words: Map<string, string>,
): void {
  const say = (text: string): string => words.get(text) ?? text

  function relabel(item: { label: string; hint?: string | null } | undefined): void {
    if (!item) return
    item.label = say(item.label)
    if (item.hint) item.hint = say(item.hint)
  }
  function inEffects(effects: Effects = {}): Effects {
    const texts = Object.entries(effects.text ?? {}).map(([name, text]) => [name, say(text)])
    return { ...effects, text: Object.fromEntries(texts) }
  }
  function inMenu(item: MenuItem): void {
    relabel(item)
    item.children?.forEach(inMenu)
  }
  // Rules know a section by the heading that the workspace gave it, so that stays.
  function inLayout(block: Block): void {
    if (typeof block === 'string') return
    block.heading = say(block.label)
    if (block.text) block.text.markdown = say(block.text.markdown)
    block.blocks.forEach(inLayout)
  }

  const forms = resources.flatMap(({ behaviour }) =>
    behaviour.actions.flatMap(({ input }) => input ?? []),
  )
  for (const resource of [...resources, ...forms]) {
    for (const action of resource.behaviour.actions) {
      relabel(action)
      if (typeof action.confirm === 'string') action.confirm = say(action.confirm)
      action.behaviour.message &&= say(action.behaviour.message)
    }
    resource.states?.events.forEach(relabel)
    if (resource.behaviour.import?.hint)
      resource.behaviour.import.hint = say(resource.behaviour.import.hint)
    for (const setting of resource.behaviour.settings?.declared ?? []) {
      relabel(setting.field)
      setting.field.choiceLabels = (setting.field.choiceLabels ?? setting.field.choices)?.map(say)
      setting.group = say(setting.group)
    }
    const { fields, relations, scopes = [], menu = [], layouts = {} } = resource
    resource.singular = say(resource.singular)
    const parts = relations.flatMap(({ variant, select }) => [variant, ...(select?.levels ?? [])])
    for (const item of [resource, ...fields, ...relations, ...parts, ...scopes]) relabel(item)
    for (const field of fields) field.choiceLabels = (field.choiceLabels ?? field.choices)?.map(say)
    for (const { behaviour } of fields) {
      if (behaviour.validate?.message)
        behaviour.validate = { ...behaviour.validate, message: say(behaviour.validate.message) }
    }
    for (const rule of resource.behaviour.rules ?? [])
      Object.assign(rule, { then: inEffects(rule.then), else: inEffects(rule.else) })
    menu.forEach(inMenu)
    for (const blocks of Object.values(layouts)) blocks?.forEach(inLayout)
  }
  for (const item of dashboards.flatMap((page) => [page, ...page.widgets])) relabel(item)
  for (const widget of dashboards.flatMap(({ widgets }) => widgets))
    widget.text &&= say(widget.text)
  for (const namespace of namespaces) {
    relabel(namespace)
    namespace.menu.forEach(inMenu)
  }
}
