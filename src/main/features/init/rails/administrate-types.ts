import { isNumeric, isSecret, isTextual } from '@shared/field-types'
import { named } from '@shared/resource'
import { leave } from '../draft'
import {
  dottedName,
  isFalse,
  isTrue,
  literalOf,
  type Options,
  optionsOf,
  type Ruby,
  textsOf,
} from '../ruby/tree'
import { putLayout } from './layouts'
import { ownName } from './paths'
import { attempt, placeOf, type Subject } from './subject'

/** The types that the catalog gives as well. */
const PLAIN =
  /^(String|Text|Email|Url|Number|Boolean|Date|DateTime|Time|Password|Select|BelongsTo|HasOne|HasMany|NestedHasMany|Polymorphic|ActiveStorage|Enum|Enumerize|JSONB|Jsonb)$/
const DISPLAY = ['prefix', 'suffix', 'decimals', 'truncate']
const STRUCTURE =
  /^(searchable\w*|class_name|foreign_key|primary_key|classes|sort_by|direction|limit|skip|optional|order|include_blank|sortable|sorting_column)$/

export function typeNameOf(node: Ruby | undefined): string {
  const name = dottedName(node?.kind === 'call' ? node.receiver : node) ?? ''
  return name.replace(/^(Administrate::)?Field::/, '')
}

export function translateTypes(subject: Subject, file: string, types: Options): void {
  const searched: string[] = []
  let isSearchChanged = false
  for (const [given, node] of types) {
    const options = node.kind === 'call' ? optionsOf(node) : new Map<string, Ruby>()
    const type = typeNameOf(node)
    const name = ownName(subject, given)
    const field = named(subject.resource.fields, name ?? '')
    const isUsual = /^(String|Email|Url)$/.test(type)
    const isSearched = options.has('searchable') ? isTrue(options.get('searchable')) : isUsual
    const inner = textsOf(options.get('searchable_fields') ?? options.get('searchable_field')) ?? []
    if (name && isSearched && !(field && isSecret(field)))
      searched.push(...(field ? [name] : inner.map((one) => `${name}.${one}`)))
    isSearchChanged ||= isSearched !== isUsual && !subject.enums.has(given)

    const rest = [...options].filter(([key]) => !STRUCTURE.test(key))
    if (PLAIN.test(type) && rest.length === 0) continue
    attempt(
      subject,
      'column',
      { file, line: node.line, text: `ATTRIBUTE_TYPES :${given}` },
      (declaration) => {
        if (!PLAIN.test(type))
          leave('It is a field type of the application’s own, so the stored value is shown.')
        if (!name) leave('It is not a column or a translated association.')
        if (options.has('multiplier'))
          leave('Its multiplier has no counterpart, so the stored value is shown.')
        for (const [key, value] of rest) {
          const place = placeOf(subject, 'fields', name, key === 'collection' ? 'options' : key)
          const choices =
            key === 'collection' &&
            value.kind === 'list' &&
            value.items.every(({ kind }) => kind === 'text')
          if (
            key === 'collection' &&
            (subject.enums.has(name) || subject.application.draft.get(place))
          )
            continue
          if (choices && field && isTextual(field)) declaration.set(place, textsOf(value))
          else if (
            DISPLAY.includes(key) &&
            field &&
            (key !== 'decimals' || isNumeric(field)) &&
            literalOf(value) !== undefined &&
            !isFalse(value)
          )
            declaration.set(place, literalOf(value))
          else declaration.differs(`Its option ${key} has no counterpart.`)
        }
      },
    )
  }
  const [first] = types.values()
  if (isSearchChanged && first)
    attempt(subject, 'filter', { file, line: first.line, text: 'searchable' }, (declaration) =>
      putLayout(
        subject,
        ['search'],
        searched.map((path) => declaration.option(path)),
      ),
    )
}
