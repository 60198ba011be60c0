import type { Inputs, Outputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Option, Row } from '@shared/record'
import { named, type Sort, TITLE } from '@shared/resource'
import { hasIndex } from '../../database/catalog/catalog'
import { allOf, sql } from '../../database/sql'
import { findField, findRelation, findResource } from '../../workspace/lookup'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import type { Session } from '../session'
import { sourceOf } from '../source'
import { compare, isNotNull } from './comparison'
import { readPage } from './page'
import { searchSql } from './search'

const OPTIONS_PER_PAGE = 30

/** One page of the records that a select offers for a relation. */
export async function listOptions(
  session: Session,
  input: Inputs['records.options'],
  signal?: AbortSignal,
): Promise<Outputs['records.options']> {
  const relation = findRelation(findResource(session.resources, input.resource), input.relation)
  const { resource } = relation
  const source = sourceOf(resource)
  const referred = relation.targetColumns.map((name) => findField(resource, name))
  const email = resource.fields.find(
    (field) => field.type === 'email' && !resource.titleFields.includes(field),
  )
  const shown = [...new Set([...referred, ...(email ? [email] : [])])]

  const where = allOf([
    ...referred.map((field, index) => {
      const value = input.values?.[index]
      return value === undefined ? isNotNull(source, field) : compare(source, field, 'eq', value)
    }),
    input.search
      ? searchSql(source, [...new Set([...resource.titleFields, ...shown])], input.search)
      : sql`true`,
  ])
  const request = {
    projection: { fields: shown, relations: [], clip: null },
    sort: sortOf(resource),
    limit: OPTIONS_PER_PAGE,
    page: input.after === undefined ? undefined : { after: input.after },
  }
  const page = await session.database.read(
    (run) => readPage(run, { source, where }, request),
    signal,
  )
  return { options: page.rows.map((row) => optionOf(row, referred, email)), next: page.next }
}

/** By title, unless that would mean sorting a large table. */
function sortOf({ titleFields, table, estimatedCount, defaultSort }: ResourceModel): Sort | null {
  const [first, second] = titleFields
  if (!first) return defaultSort
  const isCheap =
    (estimatedCount ?? Infinity) <= LIMITS.countedRecords ||
    (!second && hasIndex(table, first.name, 'ordered'))
  return isCheap ? { path: TITLE, descending: false } : defaultSort
}

function optionOf(
  { key, title, cells }: Row,
  referred: FieldModel[],
  email: FieldModel | undefined,
): Option {
  const values = referred.map(({ name }) => named(cells, name)?.value ?? null)
  const text = values.join(', ')
  const address = email && named(cells, email.name)?.value
  const detail = address || (title.endsWith(text) ? '' : /^\d+$/.test(text) ? `#${text}` : text)
  return { key, title, detail, values }
}
