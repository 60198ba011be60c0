import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { unpack } from '../src/shared/outline'
import { setup } from '../tests/support/database'
import { openWindow } from '../tests/support/window'
import { backdeskOn } from './support/hosts'
import { atMost, interleaved, median, report } from './support/measure'
import { manyTables, manyTenants } from './support/scale'

test('a large schema', async () => {
  async function reading(tables) {
    const { call } = await backdeskOn((await manyTables(tables)).url)
    return async () => expect((await call('resources.list', { reload: true })).length).toBe(tables)
  }
  const ms = await interleaved({ small: await reading(200), large: await reading(2000) })
  report('Reading a schema, in milliseconds', [
    { '200 tables': ms.small, '2,000 tables': ms.large, ratio: atMost(ms.large / ms.small, 12) },
  ])
})

const LARGE = Number(process.env.SCALE_TABLES ?? 20_000)
const SMALL = LARGE / 10

const peakOf = (pid) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024

/** Electron's heap is about half of Node's, but what is resident includes some 150 MB of its own program. */
async function peakOnDesktop({ url }) {
  const { page, pid, close } = await openWindow('desktop', ['--url', url])
  await page.getByRole('heading', { name: 'Home' }).waitFor({ timeout: 120_000 })
  const peak = peakOf(pid)
  await close()
  return atMost(peak, 300)
}

/** From starting main to the window's first reply. */
async function opening({ url }, tables) {
  const started = performance.now()
  const { call, pid, stop } = await backdeskOn(url)
  const [reply] = await Promise.all([call('resources.open'), call('tenants.list')])
  const ms = performance.now() - started
  const memory = peakOf(pid)
  await stop()
  const resources = reply.outlines ? unpack(reply.outlines) : reply.described
  expect(resources.filter(({ hidden }) => !hidden)).toHaveLength(tables)
  return { ms, reply: Buffer.byteLength(JSON.stringify(reply)) / 1e6, memory }
}

test.runIf(process.platform === 'linux')(
  'opening thousands of tables',
  { timeout: 3_600_000 },
  async () => {
    const rows = []
    for (const [shape, make] of [
      ['distinct', manyTables],
      ['schemas of 40', manyTenants],
    ]) {
      for (const isRails of [false, true]) {
        const [small, large] = [await make(SMALL, isRails), await make(LARGE, isRails)]
        const rounds = []
        for (let round = 0; round < 3; round++)
          rounds.push([await opening(small, SMALL), await opening(large, LARGE)])
        const usual = (size, figure) => median(rounds.map((pair) => pair[size][figure]))
        rows.push({
          tables: isRails ? `${shape}, Rails` : shape,
          [`${SMALL} (ms)`]: usual(0, 'ms'),
          [`${LARGE} (ms)`]: usual(1, 'ms'),
          ratio: atMost(usual(1, 'ms') / usual(0, 'ms'), 12),
          'first reply (MB)': atMost(usual(1, 'reply'), 2),
          'peak in Node (MB)': atMost(usual(1, 'memory'), 300),
          'peak on the desktop (MB)': setup.desktop ? await peakOnDesktop(large) : undefined,
        })
      }
    }
    report('Opening a large database', rows)
  },
)
