import type { Value } from '@shared/record'
import { join, sql, type Sql } from '../../database/sql'
import { allowedSql } from '../policy-sql'
import { keyJson } from '../snapshot'
import { into, sourceOf } from '../source'
import type { Writing } from './pipeline'
import { outOfScope, wouldReveal } from './policy'

/** The policy's check after a write, for many records at once. */

/**
 * Refuses if `work` leaves one of the rows outside what the role may read and do `permission` to, or shows a
 * field that was hidden. `where` is about `sourceOf(seen)`, and must not depend on what `work` changes.
 */
export async function holdingScope<T>(
  { run, seen }: Writing,
  where: Sql,
  permission: string,
  work: () => Promise<T>,
): Promise<T> {
  const { guard } = seen.behaviour
  if (!guard) return work()
  const source = sourceOf(seen)
  const shown = sql`array[${join([...guard.masked].map((name) => allowedSql(source, 'read', name)))}]::boolean[]`
  const read = async (): Promise<Value[][]> =>
    (
      await run(sql`select ${keyJson(source)}, array_to_string(${shown}, ''), ${allowedSql(source, 'read')} and ${allowedSql(source, permission)}
      from ${into(source)} where ${where}`)
    ).rows

  const before = new Map(
    (guard.masked.size > 0 ? await read() : []).map(([key, flags]) => [key, flags]),
  )
  const result = await work()
  for (const [key, flags, isAllowed] of await read()) {
    if (isAllowed !== 't') throw outOfScope(seen, [])
    if (
      [...(before.get(key) ?? '')].some((was, index) => was === 'f' && flags?.charAt(index) === 't')
    )
      throw wouldReveal()
  }
  return result
}
