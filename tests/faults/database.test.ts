import { beforeAll, describe, expect, test } from 'vitest'
import { openDesk, refusalOf, workspaceFile } from '../support/database'
import { NOISE, withFiles } from '../support/files'
import { linkTo } from '../support/link'
import { ownServer } from '../support/server'
import { transferring } from '../support/transfer'

// Whatever passes the gate waits there while the test holds it shut: part done, and not committed.
const SCHEMA = `
  create table notes (id serial primary key, body text);
  insert into notes (body) select 'old' from generate_series(1, 50);
  create function gate() returns text language sql as 'select pg_advisory_xact_lock_shared(1)::text';
  create function gated() returns trigger language plpgsql as 'begin perform public.gate(); return null; end';
  create view gated_notes as select id, body || (select gate()) as body from notes;
  create trigger gated after insert or update on notes execute function gated()`

let server, link, app, sql
beforeAll(async () => {
  server = await ownServer()
  link = await linkTo(server.port)
  sql = await server.sql()
  await sql.run(SCHEMA)
  const workspace = workspaceFile(
    'resources: { notes: { fields: { scan: { attachment: { store: backdesk } } } } }',
  )
  await (await openDesk(server.url())).call('schema.migrate', {})
  await sql.run(
    'create trigger gated after insert on backdesk.file_chunks execute function gated()',
  )
  const desk = await openDesk(server.url({ port: link.port }), { workspace })
  app = { ...withFiles(desk), ...transferring(desk) }
})

const countOf = (body) => sql.value('select count(*) from notes where body = $1', [body])
const everything = () =>
  sql.rows(`select (select md5(string_agg(n::text, '' order by id)) from notes n),
    (select count(*) from backdesk.history), (select count(*) from backdesk.changes), (select count(*) from backdesk.file_chunks)`)

const FAULTS = {
  'the database restarts': {
    start: () => server.stop(),
    end: async () => (await server.start(), (sql = await server.sql())),
  },
  'the link drops': {
    start: () => ((link.isDown = true), link.cut()),
    end: async () => ((link.isDown = false), await sql.run('select pg_advisory_unlock(1)')),
  },
}

/** Each prepares, and returns what to try, which is the same both times, and how to see that it happened once. */
const WORK = {
  'a read': async () => [
    () => app.list('gated_notes'),
    ({ rows }) => expect(rows).toHaveLength(25),
  ],
  'a save': async (mark) => [
    () => app.create('notes', { body: mark }),
    async () => expect(await countOf(mark)).toBe('1'),
  ],
  'a batch': async (mark) => [
    () => app.run('notes', 'edit', [1, 2, 3], { body: mark }),
    async () => expect(await countOf(mark)).toBe('3'),
  ],
  'an import': async (mark) => {
    const request = app.request('notes', `body\n${`${mark}\n`.repeat(5000)}`)
    return [
      () => app.call('imports.run', request),
      async () => expect(await countOf(mark)).toBe('5000'),
    ]
  },
  'an upload': async (mark) => {
    const scan = app.at('notes', (await app.create('notes', { body: mark })).key, 'scan')
    const staged = await scan.stage('scan.bin', NOISE)
    return [
      () => scan.change([staged]),
      async ([file, ...more]) => {
        expect(more).toEqual([])
        expect((await scan.bytes(file)).equals(NOISE)).toBe(true)
      },
    ]
  },
}

describe.each(Object.keys(FAULTS))('when %s', (fault) => {
  test.each(Object.keys(WORK))(
    'during %s, nothing is left of it, and the same again works',
    async (work) => {
      const [attempt, check] = await WORK[work](`${fault} in ${work}`)
      const before = await everything()
      await sql.run('select pg_advisory_lock(1)')
      const failing = refusalOf(attempt())
      await expect
        .poll(() =>
          sql.value(`select count(*) from pg_stat_activity where wait_event = 'advisory'`),
        )
        .toBe('1')
      await FAULTS[fault].start()

      const { kind, message } = await failing
      if (work === 'a save')
        expect((await refusalOf(attempt())).message).toMatch(
          /^Nothing was changed; try again. The /,
        )
      await FAULTS[fault].end()
      expect(kind).toBe('connection')
      expect(message).toMatch(
        work === 'a read'
          ? /^The (host|database) /
          : /^The connection to the database was lost. Nothing was changed; try again.$/,
      )
      expect(await everything()).toEqual(before)
      await check(await attempt())
    },
  )
})

describe('a COMMIT', () => {
  /** Loses the next COMMIT on its way, or the answer to it. */
  function lose(direction, andThen) {
    link.loses = (data, way) => {
      if (way !== direction || !data.includes(way === 'up' ? 'commit\0' : 'COMMIT\0')) return false
      link.loses = undefined
      andThen?.()
      return true
    }
  }
  const goDown = () => (link.isDown = true)

  test('whose answer is lost is found to have happened, and is not sent again', async () => {
    lose('down')
    expect((await app.create('notes', { body: 'answer lost' })).title).toBeTruthy()
    expect([link.loses, await countOf('answer lost')]).toEqual([undefined, '1'])
  })

  test('that is lost on its way is found not to have happened', async () => {
    lose('up')
    expect((await refusalOf(app.create('notes', { body: 'never came' }))).message).toMatch(
      /Nothing was changed/,
    )
    expect(await countOf('never came')).toBe('0')
  })

  test('that cannot be asked after is called unknown, and a second try does not repeat it', async () => {
    const save = () => app.create('notes', { body: 'unsure' })
    lose('down', goDown)
    expect((await refusalOf(save())).message).toMatch(/may or may not have been made/)
    link.isDown = false
    expect((await refusalOf(save())).message).toMatch(/has been saved after all/)
    expect(await countOf('unsure')).toBe('1')
    await app.create('notes', { body: 'the next' })
    expect(await countOf('the next')).toBe('1')
  })

  test('that was unknown and came to nothing lets the second try through', async () => {
    const save = () => app.create('notes', { body: 'second try' })
    lose('up', goDown)
    expect((await refusalOf(save())).message).toMatch(/may or may not have been made/)
    link.isDown = false
    await save()
    expect(await countOf('second try')).toBe('1')
  })
})
