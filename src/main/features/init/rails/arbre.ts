import { attributesOf } from '@shared/attribute'
import { type Declaration, leave, type Option } from '../draft'
import {
  type Call,
  callsIn,
  dottedName,
  itemsOf,
  namesOf,
  optionsOf,
  positionalOf,
  type Ruby,
  textOf,
  textsOf,
} from '../ruby/tree'
import { input, nested, relabel } from './inputs'
import { wordingOf } from './labels'
import type { Layout } from './layouts'
import type { Macro } from './macros'
import { pathIn, pathOf } from './paths'
import { attempt, type Subject } from './subject'

/** The blocks of ActiveAdmin's index, show and form. */

/** Parts of every page, which Backdesk has anyway. */
const USUAL =
  /^(selectable_column|index_column|actions|action|submit|cancel_link|semantic_errors|active_admin_comments\w*|br|hr|object)$/
const SECTIONS = new Map<string, 'panel' | 'group' | 'tab'>([
  ['panel', 'panel'],
  ['inputs', 'group'],
  ['tab', 'tab'],
])

type Page = 'list' | 'show' | 'form'

export function layoutOf(subject: Subject, page: Page, nodes: Ruby[], within: Macro): Layout {
  return nodes.flatMap((node): Layout => {
    if (node.kind === 'branch')
      return layoutOf(subject, page, node.body, { ...within, isConditional: true })
    if (node.kind !== 'call') return []
    return partOf(subject, page, {
      ...node,

      file: within.file,
      isConditional: within.isConditional,
    })
  })
}

function partOf(subject: Subject, page: Page, call: Macro): Layout {
  const { name, block, args, line } = call
  const kind = page === 'form' ? 'form' : 'column'
  const one = (given: Macro, work: (declaration: Declaration) => Option): Layout =>
    [
      attempt(
        subject,
        kind,
        { ...given, isConditional: given.isConditional || optionsOf(given).has('if') },
        work,
      ) ?? [],
    ].flat()
  const each = (as: string): Layout =>
    positionalOf(call)
      .flatMap(itemsOf)
      .filter((node) => node.kind === 'text' && node.isSymbol)
      .flatMap((node) =>
        partOf(subject, page, { ...call, name: as, args: [node], block: undefined }),
      )
  const inside = (): Layout => layoutOf(subject, page, block?.body ?? [], call)

  if (USUAL.test(name) && !(block && page === 'list')) return []
  if (name === 'id_column')
    return one(call, (declaration) => declaration.option(subject.resource.key[0] ?? 'id'))
  if (
    /^(\w+_)?(column|row)$/.test(name) &&
    (args.length > 0 || page === 'list') &&
    args[0]?.kind !== 'hash'
  )
    return one(call, (declaration) => shown(subject, call, declaration))
  if (name === 'rows') return each('row')
  if (name === 'input') return one(call, (declaration) => input(subject, call, declaration))
  if (name === 'has_many' || optionsOf(call).has('for'))
    return one(call, (declaration) => nested(subject, call, declaration))
  if (
    /^(table_for|paginated_collection)$/.test(name) ||
    (name === 'attributes_table_for' && !isRecord(subject, args[0]))
  )
    return one(call, (declaration) => table(subject, call, declaration))

  const isWhole =
    /^(default_main_content|attributes_table|inputs)$/.test(name) &&
    !block &&
    namesOf(call).length === 0
  if (isWhole)
    return attributesOf(subject.resource)
      .map((attribute) => attribute.name)
      .filter((field) => page !== 'form' || !/^(id|(created|updated)_at)$/.test(field))
  if (block && call.receiver && /^(each|map)/.test(name)) {
    const { receiver } = call
    const names = receiver.kind === 'list' ? textsOf(receiver) : undefined
    const [only, other] = block.body
    const isPlain =
      only?.kind === 'call' &&
      !other &&
      !only.block &&
      dottedName(only.args[0]) === block.parameters[0]
    if (!names || !isPlain) return one(call, () => leave('It is drawn by Ruby code.'))
    return names.flatMap((value) =>
      partOf(subject, page, {
        ...call,
        ...only,
        block: undefined,
        args: [{ kind: 'text', line, value, isSymbol: true }],
      }),
    )
  }
  const listed = name === 'attributes_table' ? each('row') : name === 'inputs' ? each('input') : []
  const hasParts = callsIn(block?.body ?? []).some((inner) =>
    /(column|rows?|inputs?|has_many|table\w*|table_for)$/.test(inner.name),
  )
  if (listed.length === 0 && (!hasParts || name === 'actions'))
    return one(call, () => leave('It is drawn by Ruby code.'))

  const fields = [...listed, ...inside()]
  const options = optionsOf(call)
  const given =
    options.get('title') ??
    options.get('name') ??
    (listed.length > 0 && args[0]?.kind === 'text' && args[0].isSymbol ? undefined : args[0])
  const section = SECTIONS.get(name) ?? (options.has('title') ? 'panel' : undefined)
  const heading = wordingOf(subject.application, given)
  return section && heading && page !== 'list' ? [{ [section]: heading, fields }] : fields
}

function isRecord({ application, model }: Subject, node: Ruby | undefined): boolean {
  return ['resource', application.inflections.underscore(model.name)].includes(
    dottedName(node) ?? '',
  )
}

function shown(subject: Subject, call: Call, declaration: Declaration): Option {
  const [first, second] = positionalOf(call)
  const heading = wordingOf(subject.application, first)
  const given = textOf(second) ?? textOf(first) ?? ''
  const byName =
    pathOf(subject, [given]) ?? pathOf(subject, [given.toLowerCase().replaceAll(' ', '_')])
  const exact = call.block ? pathIn(subject, call.block) : byName
  const path =
    exact ??
    byName ??
    leave(
      call.block ? 'It is drawn by Ruby code.' : 'It is not a column or a translated association.',
    )
  if (exact === undefined)
    declaration.differs('Its block is left out, and the stored value is shown.')
  const isNamed = first?.kind !== 'text' || !first.isSymbol
  if (heading && isNamed && exact !== undefined) relabel(subject, path, heading)
  return declaration.option(path)
}

/** A table of related records is that relation, which has its own list's columns. */
function table(subject: Subject, { args }: Call, declaration: Declaration): Option {
  let node = args[0]
  let isNarrowed = false
  while (node?.kind === 'call' && node.receiver?.kind === 'call' && node.receiver.receiver) {
    isNarrowed ||= !/^(order|includes|page|per|all|preload|decorate)$/.test(node.name)
    node = node.receiver
  }
  const found =
    node?.kind === 'call' && node.receiver?.kind !== 'constant'
      ? subject.associations.get(node.name)
      : undefined
  if (!found || isNarrowed) leave('Its records are chosen by Ruby code.')
  return declaration.option(found.name)
}
