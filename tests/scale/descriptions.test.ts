import { beforeAll, expect, test } from 'vitest'
import { LIMITS } from '../../src/shared/limits'
import { outlineOf, unpack } from '../../src/shared/outline'
import { createDatabase } from '../support/database'
import { MANY_TABLES } from '../support/tenants'

let db, app, all
const namesOf = ({ described }) => described.map(({ name }) => name)
beforeAll(async () => {
  db = await createDatabase(MANY_TABLES)
  app = await db.open()
  all = await app.call('resources.list', {})
})

test('the first reply outlines every resource, in under 100 bytes each', async () => {
  const reply = await app.answer(JSON.stringify({ name: 'resources.open', input: {} }))
  const { described, outlines } = JSON.parse(reply).output
  expect(all).toHaveLength(526)
  expect(described).toEqual([])
  expect(unpack(outlines)).toEqual(all.map(outlineOf))
  expect(Buffer.byteLength(reply)).toBeLessThan(100 * all.length)
})

test('a resource is described as in the whole list, with its parents and a bounded number of others', async () => {
  const reply = await app.call('resources.describe', { names: ['zebras', 'no such table'] })
  expect(namesOf(reply).slice(0, 3)).toEqual(['zebras', 'accounts', 'regions'])
  expect(reply.described).toHaveLength(1 + LIMITS.describedAhead)
  for (const one of reply.described) expect(one).toEqual(all.find(({ name }) => name === one.name))

  const again = await app.call('resources.open', { include: ['logs'] })
  expect(namesOf(again)).toEqual(['logs', 'accounts', 'regions'])
})

test('a role’s few resources come in one reply, and it is described no others', async () => {
  const limited = await db.openAs('grant select on logs, accounts to $role')
  const { described, outlines } = await limited.call('resources.open', {})
  expect(outlines).toBeUndefined()
  expect(described).toEqual(await limited.call('resources.list', {}))
  expect(namesOf(await limited.call('resources.describe', { names: ['regions'] }))).toEqual([])
})
