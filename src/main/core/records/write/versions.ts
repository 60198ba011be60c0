import type { Key } from '@shared/record'
import { identifier, join, sql } from '../../../platform/database/sql'
import { hasKeyAmong, keyFrom, keyParts } from '../identity'
import { watchedSql } from '../snapshot'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { nextVersion, versionOf } from '../timestamps'
import type { Writing } from './writing'

/** Raises the version of those records that a workspace's own SQL changes, unless it does so itself. */
export async function raisingVersions<T>(
  { run, resource, facts }: Writing,
  keys: Key[],
  work: () => Promise<T>,
): Promise<T> {
  const version = versionOf(resource)
  if (!version || keys.length === 0) return work()
  const source = sourceOf(resource)
  async function read(name: string): Promise<{ key: Key; number: unknown; content: unknown }[]> {
    const { rows } =
      await run(sql`select ${identifier(source.alias, name)}, md5(${watchedSql(source, [], true)}::text),
      ${join(keyParts(source))} from ${into(source)} where ${hasKeyAmong(source, keys)}`)
    return rows.map(([number, content, ...key]) => ({ key: keyFrom(key), number, content }))
  }

  const before = new Map((await read(version.name)).map((row) => [JSON.stringify(row.key), row]))
  const result = await work()
  const stale = (await read(version.name)).flatMap(({ key, number, content }) => {
    const old = before.get(JSON.stringify(key))
    return old && old.content !== content && old.number === number ? [key] : []
  })
  if (stale.length === 0) return result
  const { count } = await run(
    sql`update ${into(source)} set ${identifier(version.name)} = ${nextVersion(version)} where ${hasKeyAmong(source, stale)}`,
  )
  facts.push({ kind: 'harmless', table: resource.table, operation: 'update', count })
  return result
}
