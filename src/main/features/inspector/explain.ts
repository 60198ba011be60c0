import type { Explanation } from '@shared/inspection'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { hasIndex, type Table } from '../../platform/database/catalog/catalog'
import { unquoteName, withoutCasts } from '../../platform/database/catalog/expressions'
import { compile, identifier, inlined, type Sql, sql } from '../../platform/database/sql'
import { isLarge, type PlanNode, planOf, tableOf } from '../../core/records/read/plan'
import type { Session } from '../../core/records/session'

/** Plans the statement without running it again. */
export async function explainStatement(session: Session, statement: Sql): Promise<Explanation> {
  if (!/^\s*\(*\s*(select|with)\b/i.test(compile(statement).text))
    throw new Refusal('invalid', t('Only a query has a plan.'))
  const [text, plan] = await session.database.read((run) =>
    Promise.all([run(sql`explain ${statement}`), planOf(run, statement)]),
  )
  const advice = adviceFor(
    plan,
    session.wholeResources.map(({ table }) => table),
    [],
  )
  return {
    plan: text.rows.join('\n'),
    advice: [...new Map(advice.map((one) => [JSON.stringify(one), one])).values()],
  }
}

function adviceFor(node: PlanNode, tables: Table[], sortKeys: string[]): Explanation['advice'] {
  const below = (node.Plans ?? []).flatMap((child) =>
    adviceFor(child, tables, node['Sort Key'] ?? sortKeys),
  )
  const table = tableOf(node, tables)
  const rows = table?.estimatedCount ?? 0
  // Walking an index for its order while testing each row is a scan too.
  const isScan =
    node['Node Type'] === 'Seq Scan' ||
    (/^Index/.test(node['Node Type']) && node.Filter && !node['Index Cond'])
  if (!table || !isScan || !isLarge(table)) return below
  return [
    { table: `${table.schema}.${table.name}`, rows, index: indexFor(table, node, sortKeys) },
    ...below,
  ]
}

/** Columns tested for equality first, then one for a range or the order. A substring needs trigrams instead. */
function indexFor(
  table: Table,
  { Filter = '', Alias = '' }: PlanNode,
  sortKeys: string[],
): string | undefined {
  const NAME = '"(?:[^"]|"")*"|\\w+'
  function columnsIn(text: string, after: string): string[] {
    const plain = withoutCasts(text).replace(/'(?:[^']|'')*'/g, "''")
    return [
      ...plain.matchAll(new RegExp(`(?<![\\w".])(?:(${NAME})\\.)?(${NAME})(?=${after})`, 'g')),
    ].flatMap(([, alias = Alias, name = '']) =>
      unquoteName(alias) === Alias && named(table.columns, unquoteName(name))
        ? unquoteName(name)
        : [],
    )
  }
  const create = (what: string): string =>
    `create index concurrently on ${inlined(identifier(table.schema, table.name))} ${what};`
  const list = (names: string[], suffix = ''): string =>
    [...new Set(names)].map((name) => inlined(identifier(name)) + suffix).join(', ')

  const searched = columnsIn(Filter, '\\)* ~~').filter(
    (name) => named(table.columns, name)?.type.kind === 'text',
  )
  if (searched.some((name) => !hasIndex(table, name, 'trigram')))
    return `create extension if not exists pg_trgm;\n${create(`using gin (${list(searched, ' gin_trgm_ops')})`)}`
  const ordered = [
    ...columnsIn(Filter, '\\)* [<>]=? '),
    // Long text is sorted by its start until it has an index.
    ...columnsIn(sortKeys[0] ?? '', `$| DESC| NULLS|\\)*, 1, ${LIMITS.listText}\\)`),
  ]
  const columns = [
    ...new Set([...columnsIn(Filter, '\\)* (?:= |IS NULL)'), ...ordered.slice(0, 1)]),
  ]
  const exists = table.indexes.some(
    (index) => !index.partial && columns.every((name, place) => index.columns[place] === name),
  )
  return columns.length === 0 || exists ? undefined : create(`(${list(columns)})`)
}
