import { createReadStream, createWriteStream, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import pg from 'pg'
import copyStreams from 'pg-copy-streams'
import { expect, test } from 'vitest'
import { backdesk } from '../tests/support/command'
import { openDesk, scratchFolder } from '../tests/support/database'
import { statementsOf } from '../tests/support/statements'
import { transferring } from '../tests/support/transfer'
import { atMost, interleaved, report, timed } from './support/measure'
import { copyOf, shop } from './support/scale'

const COLUMNS = 'id, customer_id, reference, status, total, note, created_at'
const DIGEST = `select count(*), sum(hashtext(o::text)) from orders o`
const folder = scratchFolder()

async function bare(url, work) {
  const client = new pg.Client(url)
  await client.connect()
  await work(client).finally(() => client.end())
}
const copyOut = (url, file, rows) =>
  bare(url, (client) =>
    pipeline(
      client.query(
        copyStreams.to(
          `copy (select ${COLUMNS} from orders order by id limit ${rows}) to stdout csv header`,
        ),
      ),
      createWriteStream(file),
    ),
  )
const copyIn = (url, file) =>
  bare(url, (client) =>
    pipeline(
      createReadStream(file),
      client.query(copyStreams.from('copy orders from stdin csv header')),
    ),
  )

/** Runs the whole command, from its start to its exit, and returns its peak memory in MB. */
async function command(...args) {
  const peak = join(folder, 'peak')
  const { code, stderr } = await backdesk(args, {
    NODE_OPTIONS: `--require ${join(import.meta.dirname, 'support/peak.cjs')}`,
    PEAK_FILE: peak,
  })
  expect(code, stderr).toBe(0)
  return Number(readFileSync(peak, 'utf8')) / 1024
}

test('import and export', async () => {
  const [source, small] = [await shop(1_000_000), await shop(100_000)]
  const [file, smallFile, exported] = ['1m', '100k', 'out'].map((name) =>
    join(folder, `${name}.csv`),
  )
  await copyOut(source.url, file, 1_000_000)
  await copyOut(source.url, smallFile, 100_000)
  const digest = await source.sql.rows(DIGEST)
  const peaks = {}

  /** Times `load` alone, on an empty table that has its indexes and its foreign key. */
  async function intoEmpty({ load, history, isWhole = true }) {
    const { url, sql } = await copyOf(source, { history })
    await sql.run('truncate orders')
    await sql.run('checkpoint')
    const time = await timed(() => load(url))
    if (isWhole) expect(await sql.rows(DIGEST)).toEqual(digest)
    return time
  }
  const importing = (name, from) => async (url) =>
    (peaks[name] = await command('--url', url, 'import', 'orders', from))
  const exporting =
    (name, { url }) =>
    async () =>
      (peaks[name] = await command('--url', url, 'export', 'orders', '--out', exported))

  await exporting('small export', small)()
  const out = await interleaved(
    { backdesk: exporting('export', source), floor: () => copyOut(source.url, file, 1_000_000) },
    { rounds: 5, warmUps: 1 },
  )
  await intoEmpty({ load: (url) => copyIn(url, exported) })
  await intoEmpty({ load: importing('small import', smallFile), isWhole: false })
  const into = await interleaved(
    {
      floor: { load: (url) => copyIn(url, file) },
      backdesk: { load: importing('import', file) },
      history: { load: importing('history', file), history: true },
    },
    { rounds: 3, warmUps: 0, measure: intoEmpty },
  )
  rmSync(folder, { recursive: true })

  const row = (operation, ms, floor, ratio, peak, smallPeak) => ({
    ...{ operation, Backdesk: ms, 'bare COPY': floor, ratio },
    ...{ 'peak MB': peak, 'at 100,000': smallPeak },
    'peak ratio': smallPeak && atMost(peak / smallPeak, 1.5),
  })
  report('A million orders as CSV, in milliseconds', [
    row(
      'import',
      into.backdesk,
      into.floor,
      atMost(into.backdesk / into.floor, 1.5),
      peaks.import,
      peaks['small import'],
    ),
    row(
      'import with history',
      into.history,
      into.floor,
      atMost(into.history / into.floor, 2),
      peaks.history,
    ),
    row(
      'export',
      out.backdesk,
      out.floor,
      atMost(out.backdesk / out.floor, 3),
      peaks.export,
      peaks['small export'],
    ),
  ])
})

test('a dry run with bad rows', async () => {
  const db = await copyOf(await shop(100_000), { history: true })
  const app = transferring(await openDesk(db.url))
  const fileWith = (isBad) =>
    Array.from({ length: 20_000 }, (_, n) => `${n + 200_000},1,R-${n},${isBad(n) ? -1 : 1}`).join(
      '\n',
    )
  const statements = {}
  const trying = (name, rows, rejected) => async () => {
    const options = { dryRun: true, skipBad: true }
    const sent = await statementsOf(() =>
      app.load('orders', `id,customer_id,reference,total\n${rows}`, options),
    )
    expect(sent.result.rejected).toBe(rejected)
    statements[name] = sent.statements.length
  }
  const ms = await interleaved(
    {
      clean: trying(
        'clean',
        fileWith(() => false),
        0,
      ),
      bad: trying(
        'bad',
        fileWith((n) => n % 50 === 49),
        400,
      ),
    },
    { rounds: 5, warmUps: 1 },
  )
  report(
    'A dry run of 20,000 orders, of which 2% break a check',
    Object.entries({ milliseconds: ms, statements }).map(([measure, { clean, bad }]) => ({
      ...{ measure, clean, '2% bad': bad },
      ratio: atMost(bad / clean, 3),
    })),
  )
})
