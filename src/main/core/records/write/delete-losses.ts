import { LIMITS } from '@shared/limits'
import {
  anyOf,
  authored,
  identifier,
  integer,
  join,
  sql,
  type Sql,
} from '../../../platform/database/sql'
import { isRequired } from '../../workspace/defaults/fields'
import type { FieldModel, WholeResource } from '../../workspace/model'
import { hasKeyAmong } from '../identity'
import type { Loss } from '../losses'
import { joinedBy, ownResourceOf, type Rows } from '../reach'
import { isSecretSettingSql } from '../setting-values'
import { recordedFields, secretFields, sizeSql, unreadColumns } from '../snapshot'
import { into, nested, type Source } from '../source'
import { sourceOf } from '../source-of'
import { noteLoss } from './recording'
import type { Writing } from './writing'

/** Looks at the rows that are about to be deleted for what could not be put back. */
export async function noteLostValues(writing: Writing, all: Rows[]): Promise<void> {
  await Promise.all(all.map((rows) => noteIn(writing, rows)))
}

interface Risk {
  isThere: Sql
  kind: Loss['kind']
  field?: FieldModel
  isSetting?: boolean
}

async function noteIn(writing: Writing, { resource, keys }: Rows): Promise<void> {
  const { table } = resource
  const lose = (kind: Loss['kind'], fields?: string[]): void =>
    noteLoss(writing, { kind, table, operation: 'delete', fields })
  if (unreadColumns(table).length > 0) lose('unreadable')
  else if (table.kind !== 'v' && recordedFields(resource).some(({ column }) => !column.insertable))
    lose('uninsertable')

  const source = sourceOf(resource)
  const risks = risksIn(writing, source)
  if (risks.length === 0) return
  const { rows } = await writing.run(
    sql`select ${join(risks.map(({ isThere }) => sql`bool_or(${isThere})`))}
      from ${into(source)} where ${hasKeyAmong(source, keys)}`,
  )
  for (const { kind, field, isSetting } of risks.filter((_, index) => rows[0]?.[index] === 't')) {
    // A setting's own delete dialog gives this warning, so it is not asked about again.
    if (isSetting) noteLoss(writing, { kind, table, fields: field && [field.name] })
    else lose(kind, field && [field.name])
    if (field && isRequired(field.column)) lose('unrestorable')
  }
}

function risksIn({ session: { wholeResources } }: Writing, source: Source): Risk[] {
  const { resource, alias } = source
  const { table } = resource
  const isSet = (name: string): Sql => sql`num_nulls(${identifier(alias, name)}) = 0`
  const settings = wholeResources.flatMap(
    (page) => (page.table === table && page.behaviour.settings) || [],
  )
  return [
    ...secretFields(wholeResources, table).map((field): Risk => ({
      kind: 'secret',
      field,
      isThere: isSet(field.name),
    })),
    ...settings.map((page): Risk => ({
      kind: 'secret',
      field: page.value,
      isSetting: true,
      isThere: sql`${isSet(page.value.name)} and ${isSecretSettingSql(page, (name) => identifier(alias, name))}`,
    })),
    ...recordedFields(resource)
      .filter(({ large }) => large)
      .map((field): Risk => ({
        kind: 'large',
        field,
        isThere: sql`${sizeSql(source, field)} > ${integer(LIMITS.recordedBytes)}`,
      })),
    ...brokenConstraints(wholeResources, source),
  ]
}

/** A NOT VALID constraint lets old rows stay, and does not let them back in. */
function brokenConstraints(resources: WholeResource[], source: Source): Risk[] {
  const { table } = source.resource
  if (unreadColumns(table).length > 0) return []
  const own = (name: string): Sql => identifier(source.alias, name)
  const tests = [
    ...table.columns.flatMap(({ name, notNull, refusesNull }) =>
      refusesNull && !notNull ? sql`num_nulls(${own(name)}) = 1` : [],
    ),
    ...table.checks.flatMap(({ isValid, expression }) =>
      isValid || /\bVALUE\b/.test(expression) ? [] : sql`(${authored(expression)}) is false`,
    ),
    ...table.foreignKeys.flatMap((key) => {
      const target = key.isUnchecked && ownResourceOf(resources, key.target)
      if (!target || !key.target.wholeReadable) return []
      const parent = nested(source, target)
      return sql`(num_nulls(${join(key.columns.map(own))}) = 0
        and not exists (select from ${into(parent)} where ${joinedBy(key, source, parent)}))`
    }),
  ]
  return tests.length > 0 ? [{ kind: 'unrestorable', isThere: anyOf(tests) }] : []
}
