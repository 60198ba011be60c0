import { z } from 'zod'
import type { Clause } from '@shared/condition'
import { choiceLabel } from '@shared/field'
import { isTextual, typeOf } from '@shared/field-types'
import { folded } from '@shared/folding'
import { locale } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { readTyped } from '@shared/typed'
import { formatProblem } from '@shared/value-format'
import { allOf, anyOf, parameter, type Sql, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { awaitWorkspace } from '../../workspace/functions'
import type { FieldModel, ResourceModel, SearchTarget } from '../../workspace/model'
import { withReferences } from '../../workspace/references'
import { column } from '../columns'
import { contextFor } from '../context'
import type { Source } from '../source'
import { titleText } from '../title'
import { compare, isAmong, type Placement, textContains, withDefaultCollation } from './comparison'
import { existsThrough } from './filter'
import { looselyContains } from './loose-match'
import { inField } from './search-field'

type Match = Placement | 'eq'

/** Every word must be found in one of `targets`. A field whose type cannot hold it is left out. */
export function searchSql(
  source: Source,
  targets: SearchTarget[],
  text: string,
  match: Match = 'cont',
): Sql {
  const words = (match === 'cont' ? text.split(/\s+/) : [text.trim()]).filter(Boolean)
  const found = (word: string): Sql[] =>
    targets.map((target) =>
      existsThrough(source, target.path.through, (owner) =>
        anyOf(matches(owner, target, word, match)),
      ),
    )
  return allOf(words.map((word) => anyOf(found(word))))
}

function matches(
  source: Source,
  { path: { end }, keys, language }: SearchTarget,
  word: string,
  match: Match,
): Sql[] {
  const inText = (text: Sql): Sql[] => [
    match === 'eq'
      ? sql`lower(${text}) = lower(${parameter(word)})`
      : (looselyContains(source, text, match, word) ??
        textContains(withDefaultCollation(text), match, word)),
  ]
  if (end.kind !== 'field') return inText(titleText(source))

  const { field } = end
  const value = column(source, field.name)
  if (keys) return inText(sql`(${value} #>> ${parameter(keys)}::text[])`)
  if (field.column.type.name === 'tsvector') {
    const query = sql`plainto_tsquery(${language ? sql`${parameter(language)}::regconfig, ` : sql``}${parameter(word)})`
    // A word such as "the" is in no index, and must not spoil the search for the others.
    return [sql`${value} @@ ${query}`, sql`numnode(${query}) = 0`]
  }
  const { search } = typeOf(field)
  if (search.match === 'choices') {
    const choices = field.choices?.filter((choice) =>
      folded(choiceLabel(field, choice)).includes(folded(word)),
    )
    return choices?.length ? [isAmong(source, field, choices)] : []
  }
  if (search.match === 'equals') return equalsWord(source, field, word)
  return match === 'eq' && isTextual(field)
    ? inText(value)
    : inField(source, field, match === 'eq' ? 'cont' : match, word)
}

export function equalsWord(source: Source, field: FieldModel, word: string): Sql[] {
  // Untitled records are shown as "Invoice #12", so that is how people look for them.
  const text = word.replace(/^#/, '')
  const plain = { ...field, decimalMark: undefined }
  // A browser's language may not be this computer's, so what only a decimal comma explains has one.
  const [value] = [locale(), 'de'].flatMap((one) => {
    const reading = readTyped(plain, text, { locale: one, timeZone: 'UTC' })
    return 'value' in reading ? reading.value : []
  })
  if (value === undefined) return []
  if (typeOf(field).number !== 'fraction')
    return formatProblem(field, value) ? [] : [compare(source, field, 'eq', value)]
  if (!/^-?\d{1,30}(\.\d{1,30})?$/.test(value)) return []
  return [
    field.column.type.name === 'money'
      ? sql`${column(source, field.name)}::numeric = ${parameter(value)}`
      : compare(source, field, 'eq', value),
  ]
}

/** Takes `vip:` and `city:Lyon` out of a search, where the resource has filters of those names. */
export function splitSearch(
  { behaviour }: ResourceModel,
  search: string,
): { text: string; clauses: Clause[] } {
  const clauses: Clause[] = []
  const text = search.replace(
    /(?<!\S)(\w+):(?:"([^"]*)"|(\S*))/g,
    (whole, name: string, quoted?: string, plain?: string) => {
      const clause = behaviour.searchFilters?.get(name)
      // While the value is still to be typed, the filter holds back nothing.
      if (clause) clauses.push(withReferences(clause, () => quoted || plain || { is: 'any' }))
      return clause ? '' : whole
    },
  )
  return { text: text.trim(), clauses }
}

const part = z.union([z.string(), z.number(), z.bigint()]).transform(String)
const keysSchema = z.array(z.union([part.transform((only) => [only]), z.array(part)]))

/** The keys that the resource's search function finds, in its order. */
export async function searchOutside(
  run: Run,
  resource: ResourceModel,
  text: string,
): Promise<Key[] | undefined> {
  const { search } = resource.behaviour
  if (typeof search !== 'function' || !text) return undefined
  const keys = keysSchema.safeParse(
    await awaitWorkspace('search', () => search(text, contextFor(resource, run))),
  ).data
  if (keys && keys.length <= LIMITS.sortedInMemory) return keys
  throw new Refusal(
    'failed',
    `The search function must return a list of at most ${LIMITS.sortedInMemory} keys.`,
  )
}
