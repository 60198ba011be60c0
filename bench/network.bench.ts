import { expect, test } from 'vitest'
import { plainClient } from '../tests/support/database'
import { linkTo } from '../tests/support/link'
import { backdeskOn } from './support/hosts'
import { atMost, interleaved, report } from './support/measure'
import { copyOf, server, shop } from './support/scale'

test('round trips', async () => {
  const { url, port } = await server()
  const { name } = await copyOf(await shop(500_000), { history: true })
  const distant = url(name, { port: (await linkTo(port, { delay: 50 })).port })
  const [{ call }, sql] = [await backdeskOn(distant), await plainClient(distant)]
  const record = { resource: 'orders', key: ['1'] }
  let note = null

  const ways = {
    ping: () => sql.run('select'),
    list: async () =>
      expect((await call('records.list', { resource: 'orders' })).rows).toHaveLength(25),
    record: () => call('records.show', record),
    save: () =>
      call('records.update', {
        ...record,
        changes: [{ name: 'note', was: note, value: (note = `${note}.`) }],
      }),
  }
  const ms = await interleaved(ways)
  expect(await sql.value('select note from orders where id = 1')).toBe(note)
  report(
    'Through a link that adds 50 ms',
    Object.entries({ list: 2, record: 2, save: 4 }).map(([way, aim]) => ({
      operation: way,
      ms: ms[way],
      'one round trip': ms.ping,
      'whole round trips': atMost(Math.floor(ms[way] / ms.ping + 0.1), aim),
    })),
  )
})
