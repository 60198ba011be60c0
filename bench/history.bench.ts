import { expect, test } from 'vitest'
import { openDesk } from '../tests/support/database'
import { bufferCounter, growHistory } from '../tests/support/long-history'
import { acting } from '../tests/support/shop'
import { atMost, interleaved, report } from './support/measure'
import { copyOf, shop } from './support/scale'

const READINGS = {
  'a table’s history': {},
  'a search of it': { search: 'renamed' },
  'a record’s timeline': { key: ['1'] },
}

test('one table’s history, as another’s grows', async () => {
  const db = await copyOf(await shop(100_000), { history: true })
  const app = acting(await openDesk(db.url))
  await app.update('customers', ['1'], { name: 'Renamed' })
  const count = await bufferCounter(db.url)
  async function readAll() {
    const all = []
    for (const options of Object.values(READINGS)) {
      const read = () => app.log({ resource: 'customers', ...options })
      const { result, buffers } = await count(read)
      expect(result).toHaveLength(1)
      all.push({ buffers, ...(await interleaved({ ms: read })) })
    }
    return all
  }
  const before = await readAll()
  await growHistory(db, 'orders', { entries: 1, each: 200_000 })
  await growHistory(db, 'orders', { entries: 5000, each: 1 })
  const after = await readAll()
  report(
    'The history of customers, before and after 205,000 changes to orders',
    Object.keys(READINGS).map((reading, place) => ({
      reading,
      'buffers before': String(before[place].buffers),
      'buffers after': String(after[place].buffers),
      ratio: atMost(after[place].buffers / before[place].buffers, 2),
      'ms before': before[place].ms,
      'ms after': after[place].ms,
    })),
  )
})
