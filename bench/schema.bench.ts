import { expect, test } from 'vitest'
import { backdeskOn } from './support/hosts'
import { atMost, interleaved, report } from './support/measure'
import { manyTables } from './support/scale'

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
