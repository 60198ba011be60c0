import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { unpack } from '../src/shared/outline'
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

/** From starting main to the window's first reply. */
async function opening({ url }, tables) {
  const started = performance.now()
  const { call, pid, stop } = await backdeskOn(url)
  const [reply] = await Promise.all([call('resources.open'), call('tenants.list')])
  const ms = performance.now() - started
  const [, peak] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))
  await stop()
  expect(unpack(reply.outlines).filter(({ hidden }) => !hidden)).toHaveLength(tables)
  return { ms, reply: Buffer.byteLength(JSON.stringify(reply)) / 1e6, memory: peak / 1024 }
}

test.runIf(process.platform === 'linux')('20,000 tables', { timeout: 3_600_000 }, async () => {
  const rows = []
  for (const [shape, make] of [
    ['distinct', manyTables],
    ['schemas of 40', manyTenants],
  ]) {
    for (const isRails of [false, true]) {
      const [small, large] = [await make(2000, isRails), await make(20_000, isRails)]
      const rounds = []
      for (let round = 0; round < 3; round++)
        rounds.push([await opening(small, 2000), await opening(large, 20_000)])
      const usual = (size, figure) => median(rounds.map((pair) => pair[size][figure]))
      rows.push({
        tables: isRails ? `${shape}, Rails` : shape,
        '2,000 (ms)': usual(0, 'ms'),
        '20,000 (ms)': usual(1, 'ms'),
        ratio: atMost(usual(1, 'ms') / usual(0, 'ms'), 12),
        'first reply (MB)': atMost(usual(1, 'reply'), 2),
        'peak memory (MB)': atMost(usual(1, 'memory'), 300),
      })
    }
  }
  report('Opening a large database', rows)
})
