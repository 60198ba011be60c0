import { beforeAll, expect, test } from 'vitest'
import { openDesk, refusalOf } from '../support/database'
import { migrated } from '../support/shop'
import { homeWith, profileOf } from '../support/sign-in'
import { transferring } from '../support/transfer'

const NOW = `current_setting('statement_timeout') || ' ' || current_setting('lock_timeout')`

let db, app
beforeAll(async () => {
  db = await migrated(`
    create table notes (id serial primary key, body text, limits text);
    create function stamp() returns trigger language plpgsql as $$ begin new.limits = ${NOW}; return new; end $$;
    create trigger stamp before insert or update on notes for each row execute function stamp();
    insert into notes (body) values ('one'), ('two');
    create view limits as select ${NOW} as title;
    create view slow as select pg_sleep(25)::text`)
  const home = homeWith(profileOf(db, { timeouts: { statementSeconds: 2, lockSeconds: 1 } }))
  app = transferring(await openDesk(undefined, { home }))
  await app.call('connection.openProfile', { name: 'Work' })
})

test('reads, saves, batches and imports run under the time-outs, and an export under its own', async () => {
  expect(await (await db.open()).titles('limits')).toEqual(['30s 5s'])
  expect(await app.titles('limits')).toEqual(['2s 1s'])
  expect(String(await app.dump('limits', 'csv'))).toContain('1h 1s')
  await app.create('notes', { body: 'saved' })
  await app.run('notes', 'edit', [1, 2], { body: 'batch' })
  await app.load('notes', 'body\nimported\n')
  expect(await db.sql.rows('select limits, count(*) from notes group by 1')).toEqual([
    ['2s 1s', '4'],
  ])
})

test('a slow read and a locked save are given up with the reason', async () => {
  await db.sql.run('begin; select from notes for update')
  const refusals = await Promise.all(
    [app.list('slow'), app.update('notes', ['1'], { body: 'late' })].map(refusalOf),
  ).finally(() => db.sql.run('rollback'))
  expect(refusals.map(({ message }) => message)).toEqual([
    expect.stringContaining('a query may take 2 seconds'),
    'Someone else has this data locked. Try again shortly.',
  ])
})
