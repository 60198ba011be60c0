import { expect, test } from 'vitest'
import { refusalOf } from '../support/database'
import { contentsOf, migrated } from '../support/shop'
import { transferring } from '../support/transfer'

test('an import’s batches are all on record, or the import fails whole', async () => {
  const db = await migrated()
  const app = transferring(await db.shaped('resources: { tags: { import: { batchSize: 2 } } }'))
  const file = 'id,name\n3,a\n4,b\n5,c\n1,taken\n6,d\n7,e\n8,f\n9,g'
  const before = await contentsOf(db)
  const imported = await app.load('tags', file, { skipBad: true })
  expect(imported).toMatchObject({ created: 7, rejected: 1, notes: [] })
  expect((await app.undo(imported)).notes).toEqual([])
  expect(await contentsOf(db)).toEqual(before)

  // The failure arrives while a later batch is on its way, or after the last.
  for (const name of ['a', 'g']) {
    await db.sql.run(`alter table backdesk.changes drop constraint if exists broken,
      add constraint broken check (after ->> 'name' <> '${name}') not valid`)
    expect((await refusalOf(app.load('tags', file, { skipBad: true }))).message).toMatch(/broken/)
    expect(await contentsOf(db)).toEqual(before)
  }
})
