import { textOf as storedText } from '@shared/condition'
import { typeOf } from '@shared/field-types'
import { formatProblem } from '@shared/value-format'
import { labelOf } from '../../../core/workspace/labels'
import { type Declaration, leave } from '../draft'
import {
  entriesOf,
  isTrue,
  literalOf,
  type Options,
  optionsOf,
  type Ruby,
  textOf,
  textsOf,
} from '../ruby/tree'
import { choiceLabelFor } from './labels'
import type { Macro } from './macros'
import { attempt, fieldOf, firstName, type Literal, placeOf, type Subject } from './subject'

const SETTING = /^_?(prefix|suffix|default|scopes|validate|instance_methods)$/

export function translateEnum(subject: Subject, macro: Macro): void {
  const [first, second] = macro.args
  const entries = [...optionsOf(macro)]
  const settings = new Map(
    entries.flatMap(([key, value]) => (SETTING.test(key) ? [[key.replace(/^_/, ''), value]] : [])),
  )
  // Before Rails 7 it is `enum status: […]`, and since then `enum :status, […]` or `enum :status, paid: 1`.
  const isInline = macro.args.length === 2 && second?.kind === 'hash'
  const definitions: [string, Ruby | undefined][] =
    first?.kind === 'hash'
      ? entries.filter(([key]) => !SETTING.test(key))
      : [[textOf(first) ?? '', second]]

  for (const [column, given] of definitions)
    attempt(subject, 'enum', { ...macro, text: `enum :${column}` }, (declaration) => {
      const values = valuesOf(given, (_, index) => index, isInline ? SETTING : undefined)
      setChoices(subject, column, values, declaration)
      const affix = (name: string): string[] =>
        isTrue(settings.get(name)) ? [column] : [textOf(settings.get(name)) ?? []].flat()
      for (const [name, value] of values) {
        const method = [...affix('prefix'), name.replace(/\W+/g, '_'), ...affix('suffix')].join('_')
        subject.predicates.set(`${method}?`, { [column]: value })
        subject.scopes.set(method, { [column]: value })
        // Whether it keeps NULLs depends on the version of Rails.
        if (!fieldOf(subject, column).nullable)
          subject.scopes.set(`not_${method}`, { [column]: { not_eq: value } })
      }
      noteDefault(subject, column, settings, declaration)
    })
}

export function translateEnumerize(subject: Subject, macro: Macro, declaration: Declaration): void {
  const column = firstName(macro)
  const options = optionsOf(macro)
  const isMultiple = isTrue(options.get('multiple'))
  if (isMultiple && !typeOf(fieldOf(subject, column)).isList)
    leave('It keeps several values in a column that is no array.')
  const values = valuesOf(options.get('in'), (name) => name)
  setChoices(subject, column, values, declaration, textOf(options.get('i18n_scope')))
  for (const [name, value] of isMultiple ? [] : values) {
    if (textOf(options.get('scope')) === 'shallow') subject.scopes.set(name, { [column]: value })
    if (isTrue(options.get('predicates'))) subject.predicates.set(`${name}?`, { [column]: value })
    if (isTrue(entriesOf(options.get('predicates')).get('prefix')))
      subject.predicates.set(`${column}_${name}?`, { [column]: value })
  }
  noteDefault(subject, column, options, declaration)
}

function valuesOf(
  node: Ruby | undefined,
  stored: (name: string, index: number) => Literal,
  skipped?: RegExp,
): Map<string, Literal> {
  const unread = (): never => leave('Its values are worked out by Ruby code.')
  if (node?.kind === 'list')
    return new Map((textsOf(node) ?? unread()).map((name, index) => [name, stored(name, index)]))
  if (node?.kind !== 'hash') return unread()
  const entries = node.entries
    .map(([key, value]) => [String(literalOf(key) ?? unread()), value] as const)
    .filter(
      ([name, value]) => !skipped?.test(name) || value.kind === 'number' || textOf(value) === name,
    )
    .filter(([, value]) => value.kind !== 'nil')
  return new Map(entries.map(([name, value]) => [name, literalOf(value) ?? unread()]))
}

export function setChoices(
  subject: Subject,
  column: string,
  values: Map<string, Literal>,
  declaration: Declaration,
  scope?: string,
): void {
  const field = fieldOf(subject, column)
  const choices = [...values].map(([name, value]) => ({
    value: storedText(value),
    label: choiceLabelFor(subject, column, name, scope),
  }))
  if (choices.length === 0) leave('It has no values.')
  const misfit = choices.find(({ value }) => !typeOf(field).isList && formatProblem(field, value))
  if (misfit) leave(`The column ${field.name} cannot hold all of its values.`)
  subject.enums.set(column, values)

  const stored = choices.map(({ value }) => value)
  const isPlain = choices.every(({ value, label }) => label === labelOf(value))
  if (isPlain && [...(field.choices ?? [])].sort().join() === [...stored].sort().join()) return
  declaration.set(
    placeOf(subject, 'fields', field.name, 'options'),
    isPlain ? stored : Object.fromEntries(choices.map(({ value, label }) => [value, label])),
  )
}

function noteDefault(
  subject: Subject,
  column: string,
  options: Options,
  declaration: Declaration,
): void {
  if (!options.has('default')) return
  const value = subject.enums.get(column)?.get(textOf(options.get('default')) ?? '')
  const { default: fallback } = fieldOf(subject, column)
  if (value === undefined || fallback?.kind !== 'value' || fallback.value !== storedText(value))
    declaration.differs('Its default is not the column’s, so a new record does not get it.')
}
