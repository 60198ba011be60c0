import { attributeNamed } from '@shared/attribute'
import { named } from '@shared/resource'
import { leave } from '../draft'
import { valueOf } from '../ruby/constants'
import {
  type Block,
  dottedName,
  namesOf,
  optionsOf,
  isTrue,
  type Ruby,
  soleOf,
  textOf,
} from '../ruby/tree'
import { placeOf, type Subject } from './subject'

/** A model's attributes, associations and simple methods, as a workspace's names and paths. */

/** Calls that only dress a value up, as Backdesk does in its own way. */
const WRAPPERS = /^(link_to|auto_link|mail_to|status_tag|l|localize|simple_format|div|span|para)$/
const SUFFIXES = /^(to_s|humanize|titleize|text)$/

/** A field or relation of the resource itself. */
export function ownName(subject: Subject, given: string): string | undefined {
  const { resource, associations, aliases, application } = subject
  const name = aliases.get(given) ?? given.replace(/\?$/, '')
  const association = associations.get(name)
  if (association) return association.name
  const parent = resource.relations.find(
    ({ kind, columns }) => kind === 'belongsTo' && columns.join() === name,
  )
  if (parent) return parent.variant?.of ?? parent.name
  const isAttached = [subject.name, resource.name].some((owner) =>
    ['attachment', 'actionText'].some((option) =>
      application.draft.get(['resources', owner, 'fields', name, option]),
    ),
  )
  if (named(resource.fields, name) || isAttached) return name
  if (name.endsWith('_ids'))
    return application.inflections
      .pluralsOf(name.slice(0, -4))
      .flatMap((plural) => associations.get(plural)?.name ?? [])[0]
  const [, column = ''] = /^(?:human_)?(.+?)(?:_text|_i18n)?$/.exec(name) ?? []
  return subject.enums.has(column) ? column : undefined
}

export function related(subject: Subject, name: string): Subject | undefined {
  const { target } = subject.associations.get(name) ?? {}
  return target && subject.application.subjects.get(target)
}

/** The path that `record.customer.email` comes to, given its steps. */
export function pathOf(
  subject: Subject,
  [first = '', ...rest]: string[],
  depth = 0,
): string | undefined {
  const steps = rest.filter((step) => !SUFFIXES.test(step))
  const own = ownName(subject, first)
  if (own === undefined) {
    const meant = depth < 5 ? stepsBehind(subject, first) : undefined
    return meant && pathOf(subject, [...meant, ...steps], depth + 1)
  }
  if (steps.length === 0) return own
  const other = related(subject, first)
  // A has-many shows its count.
  if (!subject.associations.get(first)?.isToOne)
    return other && /^(count|size|length)$/.test(steps.join()) ? own : undefined
  const inner = other && pathOf(other, steps, depth)
  return inner && `${own}.${inner}`
}

/** What a delegation, or a method that only passes a value on, stands for. */
function stepsBehind({ model }: Subject, name: string): string[] | undefined {
  const method = model.methods.get(name)
  if (method) return stepsIn(soleOf(method.block), 'self')
  for (const macro of model.macros.filter((one) => one.name === 'delegate')) {
    const options = optionsOf(macro)
    const to = textOf(options.get('to')) ?? ''
    const prefix = isTrue(options.get('prefix')) ? to : textOf(options.get('prefix'))
    const found = namesOf(macro).find((one) => (prefix ? `${prefix}_${one}` : one) === name)
    if (found) return [to, found]
  }
  return undefined
}

/** The methods that an expression calls on the record, which goes by `record` or is implied. */
function stepsIn(node: Ruby | undefined, record: string | undefined): string[] | undefined {
  if (node?.kind !== 'call') return undefined
  if (!node.receiver && WRAPPERS.test(node.name)) return stepsIn(node.args[0], record)
  const [first, ...rest] = dottedName(node)?.split('.') ?? []
  if (first === undefined) return undefined
  if (first === record || first === 'resource') return rest.length > 0 ? rest : undefined
  return record === 'self' ? [first, ...rest] : undefined
}

/** The path that a column's or row's block shows, if it does no more. */
export function pathIn(subject: Subject, block: Block): string | undefined {
  const implied = subject.application.inflections.underscore(subject.model.name)
  const steps = stepsIn(soleOf(block), block.parameters[0] ?? implied)
  return steps && pathOf(subject, steps)
}

/** A method's or a block's text as a template, such as `{first_name} {last_name}`. */
export function templateOf(
  subject: Subject,
  node: Ruby | undefined,
  record: string,
  depth = 0,
): string {
  const unread = (): never => leave('Its text is worked out by Ruby code.')
  const inner = (one: Ruby): string => templateOf(subject, one, record, depth)
  if (node?.kind === 'text') return /[{}]/.test(node.value) ? unread() : node.value
  if (node?.kind === 'template') return node.items.map(inner).join('')
  if (node?.kind === 'call' && node.receiver && /^(strip|squish)$/.test(node.name))
    return inner(node.receiver)
  const steps = stepsIn(node, record) ?? unread()
  const method = steps.length === 1 ? subject.model.methods.get(steps.join()) : undefined
  if (method && depth < 4)
    return templateOf(subject, soleOf(valueOf(method.block, method.scope)), 'self', depth + 1)
  return `{${pathOf(subject, steps) ?? unread()}}`
}

/** Whether a name can be on a form as it is. */
export function isOnForms(subject: Subject, name: string): boolean {
  const attribute = attributeNamed(subject.resource, name)
  if (!attribute)
    return subject.application.draft.get(placeOf(subject, 'fields', name, 'through')) === undefined
  return attribute.kind === 'field' || /^(belongsTo|manyToMany)$/.test(attribute.relation.kind)
}
