import { z } from 'zod'
import type { Change } from '@shared/contract'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import { sql } from '../../database/sql'
import { readValues } from '../../records/read/by-keys'
import { runHook } from '../../records/write/hooks'
import type { Writing } from '../../records/write/pipeline'
import { startingValues } from '../../records/write/validate'
import type { Values } from '../../workspace/format/parts'
import type { Part } from './parts'

/** An undo sets off the hooks that the write did, so that what they keep up, such as a total, follows it. */

const HOOKS = {
  create: ['beforeDelete', 'afterDelete'],
  update: ['beforeUpdate', 'afterUpdate'],
  delete: ['beforeCreate', 'afterCreate'],
} as const

const contentSchema = z.array(z.tuple([z.string(), z.string().nullable()]))

/** Runs the before hooks, which can refuse but not change the values, and returns the step that runs the after hooks. */
export async function beginHooks(writing: Writing, part: Part): Promise<() => Promise<void>> {
  const { run, resource } = writing
  const [before, after] = part.operation === 'mention' ? [] : HOOKS[part.operation]
  const { hooks } = resource.behaviour
  if (!before || !after || !(hooks?.[before] ?? hooks?.[after]) || resource.key.length === 0)
    return () => Promise.resolve()

  const { rows } = await run(sql`select key, to_json(array(
    select json_build_array(key, value) from jsonb_each(before) where jsonb_typeof(value) <> 'boolean')) from ${part.rows}`)
  const records: { key: Key; previous: Values; changes: Change[] }[] = []
  for (const [json, content] of rows) {
    const key = z.array(z.string()).parse(JSON.parse(json ?? ''))
    const changes = contentSchema
      .parse(JSON.parse(content ?? ''))
      .map(([name, value]) => ({ name, value }))
    const previous = (await readValues(run, resource, [key]))[0]?.values ?? startingValues(resource)
    await runHook(writing, before, previous, changes)
    records.push({
      key: resource.key.map((name, index) => named(changes, name)?.value ?? key[index] ?? ''),
      previous,
      changes,
    })
  }
  return async () => {
    for (const { key, previous, changes } of records) {
      const record = (await readValues(run, resource, [key]))[0]?.values ?? previous
      await runHook(
        writing,
        after,
        record,
        changes,
        part.operation === 'update' ? previous : record,
      )
    }
  }
}
