import { copyOf, leave, unlessLeft } from '../draft'
import { type Call, itemsOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { blockCondition, scopeCondition, typedCondition } from './conditions'
import type { Macro } from './macros'
import { attempt, fieldOf, firstName, placeOf, type Subject, type Translate } from './subject'
import { isOnlyOrder } from './where'

/** Each tab costs a count, and room. */
const MOST_TABS = 6

/** A scope that no admin page shows is typed into the search, as `overdue:`. With no admin at all, the first few are tabs. */
export function translateScopes(subject: Subject, macros: Macro[], mayBeTabs: boolean): void {
  let tabs = 0
  for (const macro of macros) {
    const block = macro.args[1] ?? macro.block
    if (isOnlyOrder(soleOf(block))) continue
    attempt(subject, 'scope', macro, (declaration) => {
      const name = firstName(macro)
      if (block?.kind === 'block' && block.parameters.length > 0)
        return declaration.set(
          placeOf(subject, 'searchFilters', name),
          typedCondition(subject, block, 0),
        )
      const where = scopeCondition(subject, name)
      if (Object.keys(where).length === 0) return
      const tab = subject.application.draft.get(placeOf(subject, 'scopes', name))
      if (tab !== undefined) declaration.option(tab)
      else if (mayBeTabs && tabs++ < MOST_TABS)
        declaration.set(placeOf(subject, 'scopes', name), { where })
      else declaration.set(placeOf(subject, 'searchFilters', name), where)
    })
  }
}

export const translateDefaultScope: Translate = (subject, { args, block }, declaration) => {
  const given = args[0] ?? block
  const where =
    unlessLeft(() => blockCondition(subject, given)) ??
    leave('Its condition cannot be read, so the records that it hides are shown here.')
  narrow(
    subject,
    Object.entries(where).map(([path, test]) => [path, declaration.option(test)]),
  )
  const sort = orderIn(subject, soleOf(given))
  if (sort.length > 0)
    declaration.set(placeOf(subject, 'list', 'sort'), sort.length === 1 ? sort[0] : sort)
}

/** Adds to a resource's base condition. What stays at the top of it is also a new record's default. */
export function narrow(subject: Subject, entries: [string, unknown][]): void {
  const { draft } = subject.application
  for (const [path, test] of entries) {
    const isFree = path !== 'and' && draft.get(placeOf(subject, 'where', path)) === undefined
    const others = [draft.get(placeOf(subject, 'where', 'and')) ?? []].flat()
    if (isFree) draft.put(placeOf(subject, 'where', path), test)
    else draft.put(placeOf(subject, 'where', 'and'), [...others, new Map([[path, test]])])
  }
}

/** A base condition is not among the options that one more resource on a table starts with. */
export function inheritDefaultScope(subject: Subject): void {
  const { application, resource, name, model } = subject
  const where = copyOf(application.draft.get(['resources', resource.name, 'where']))
  const owner = [...application.subjects.values()].find((one) => one.name === resource.name)
  const isHeir = owner && application.models.family(owner.model).includes(model)
  if (name !== resource.name && isHeir && where instanceof Map) narrow(subject, [...where])
}

function orderIn(subject: Subject, node: Ruby | undefined): string[] {
  if (node?.kind !== 'call') return []
  if (node.name === 'reverse_order') leave('Its order cannot be read.')
  const before = node.name === 'reorder' ? [] : orderIn(subject, node.receiver)
  return /^(re)?order$/.test(node.name) ? [...before, ...termsOf(subject, node)] : before
}

function termsOf(subject: Subject, { args }: Call): string[] {
  const texts = args
    .flatMap(itemsOf)
    .flatMap((node) =>
      node.kind === 'hash'
        ? node.entries.map(([key, value]) => `${textOf(key) ?? '?'} ${textOf(value) ?? '?'}`)
        : (textOf(node) ?? '?').split(','),
    )
  return texts.map((text) => {
    const [, table = subject.model.table, column = '', direction = ''] =
      /^(?:(\w+)\.)?(\w+)(?:\s+(asc|desc))?$/i.exec(text.trim()) ?? []
    if (!column || table !== subject.model.table) leave('Its order cannot be read.')
    return `${/desc/i.test(direction) ? '-' : ''}${fieldOf(subject, column).name}`
  })
}
