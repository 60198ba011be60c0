import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { start } from '../support/command'
import { scratchFolder } from '../support/database'
import { contentsOf, migrated } from '../support/shop'
import { fileWith } from '../support/transfer'

const SLOW = `
  create table notes (id int primary key, body text); insert into notes values (1, 'a');
  create view naps as select 1 as id, pg_sleep(600)::text as nap;
  create function nap() returns trigger language plpgsql as $$begin perform pg_sleep(600); return new; end$$;
  create trigger nap before insert or update on notes for each row execute function nap()`
const SLEEPERS = `select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'`

test.each([
  ['SIGINT', 130, (folder) => ['export', 'naps', '--out', join(folder, 'naps.csv')]],
  ['SIGINT', 130, () => ['list', 'naps']],
  ['SIGTERM', 143, () => ['update', 'notes', '1', '--set', 'body=b']],
  ['SIGHUP', 129, () => ['import', 'notes', fileWith('id\n2\n3')]],
])(
  '%s ends a command with %i, and leaves no statement and no file (%#)',
  async (signal, code, args) => {
    const [db, folder] = [await migrated(SLOW), scratchFolder()]
    const before = await contentsOf(db)
    const command = start(args(folder), { DATABASE_URL: db.url })
    await expect.poll(() => db.sql.value(SLEEPERS)).not.toBe('0')
    expect(await command.stop(signal)).toBe(code)
    expect(command.stderr()).toContain('Interrupted.')
    await db.sql.run(
      `set lock_timeout = '5s'; alter table notes add more text; drop view naps; alter table notes drop more`,
    )
    expect([await contentsOf(db), readdirSync(folder)]).toEqual([before, []])
  },
)
