import { beforeAll, expect, test } from 'vitest'
import { openDesk, valuesOf, workspaceFile } from '../support/database'
import { ownServer, standbyOf } from '../support/server'
import { homeWith, profileOf } from '../support/sign-in'
import { transferring } from '../support/transfer'

// `places` says which server answered.
const SCHEMA = `
  create table notes (id serial primary key, title text);
  insert into notes (title) values ('First');
  create view places as select 1 as id, case when pg_is_in_recovery() then 'replica' else 'primary' end as title`

let primary, standby, onStandby
beforeAll(async () => {
  primary = await ownServer()
  await (await primary.sql()).run(SCHEMA)
  standby = await standbyOf(primary)
  onStandby = await standby.sql()
})

async function open() {
  const profile = profileOf(
    { name: 'postgres' },
    {
      port: primary.port,
      replica: { host: '127.0.0.1', port: standby.port },
      workspace: workspaceFile(
        `resources: { notes: { fields: { on_replica: { sql: 'pg_is_in_recovery()' } } } }`,
      ),
    },
  )
  const app = transferring(await openDesk(undefined, { home: homeWith(profile) }))
  await app.call('connection.openProfile', { name: 'Work' })
  await expect.poll(() => app.titles('places')).toEqual(['replica'])
  return app
}

test('lists, charts and exports come from the replica, and a record from the primary', async () => {
  const app = await open()
  expect(String(await app.dump('places', 'csv'))).toContain('replica')
  const filter = { title: { eq: 'replica' } }
  expect(await app.call('records.count', { resource: 'places', filter })).toMatchObject({
    count: 1,
  })
  expect((await app.show('notes', '1')).on_replica).toBe('f')
  const { rows } = await app.list('notes', { columns: ['on_replica'] })
  expect(valuesOf(rows[0]).on_replica).toBe('t')
})

test('a user reads their own write while the replica is behind, and goes back to it afterwards', async () => {
  const app = await open()
  await onStandby.run('select pg_wal_replay_pause()')
  await expect.poll(() => onStandby.value('select pg_get_wal_replay_pause_state()')).toBe('paused')
  await app.create('notes', { title: 'Mine' })
  expect(await app.titles('notes')).toContain('Mine')
  expect(String(await app.dump('notes', 'csv'))).toContain('Mine')
  expect(await onStandby.value('select count(*) from notes')).toBe('1')

  await onStandby.run('select pg_wal_replay_resume()')
  await expect.poll(() => app.titles('places')).toEqual(['replica'])
  expect(await app.titles('notes')).toContain('Mine')
})

test('the primary steps in for a replica that has stopped', async () => {
  const app = await open()
  await standby.stop()
  expect(await app.titles('places')).toEqual(['primary'])
  expect(String(await app.dump('places', 'csv'))).toContain('primary')
})
