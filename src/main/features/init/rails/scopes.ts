import { leave } from '../draft'
import { type Call, itemsOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import { blockCondition, isOnlyOrder, scopeCondition } from './conditions'
import type { Macro } from './macros'
import { attempt, fieldOf, firstName, placeOf, type Subject, type Translate } from './subject'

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
      if (block?.kind === 'block' && block.parameters.length > 0) leave('It takes arguments.')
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
  const where = blockCondition(subject, given)
  if (Object.keys(where).length > 0) declaration.set(placeOf(subject, 'where'), where)
  const sort = orderIn(subject, soleOf(given))
  if (sort.length > 0)
    declaration.set(placeOf(subject, 'list', 'sort'), sort.length === 1 ? sort[0] : sort)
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
