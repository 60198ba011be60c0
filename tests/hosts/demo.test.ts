import { chmodSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { backdesk, demoServer, demoSql, serve } from '../support/command'
import { scratchFolder } from '../support/database'
import { enter } from '../support/http'

const home = scratchFolder()
const env = { BACKDESK_HOME: home }
const demo = (...args) => backdesk(['--demo', '--json', ...args], env)
const tags = async () => (await demo('list', 'tags')).json().total.count

test('two first runs at once build one shop, which stops with them and keeps its changes', async () => {
  const runs = await Promise.all([
    demo('create', 'tags', '--set', 'name=One'),
    demo('create', 'tags', '--set', 'name=Two'),
  ])
  expect(runs.map(({ stderr }) => stderr)).toEqual(['', ''])
  expect(demoServer(home)).toBeUndefined()
  expect(await tags()).toBe(9)
})

test('a command can use the demo while the app does, and a reset makes it new', async () => {
  const server = await serve(['--browser', '--demo'], env)
  const { call } = await enter(server)
  expect((await call('app.status')).connection).toMatchObject({ isDemo: true })
  expect(await tags()).toBe(9)

  await call('connection.resetDemo')
  expect(await call('records.count', { resource: 'tags' })).toEqual({ count: 7, accuracy: 'exact' })

  const sql = await demoSql(home)
  expect(
    await sql.value(
      'select count(*) from orders o where total = (select sum(amount) from order_lines where order_id = o.id)',
    ),
  ).toBe('3200')
  expect(
    await sql.value(
      'select count(*) from orders o join customers c on c.id = customer_id where placed_at not between created_at and now()',
    ),
  ).toBe('0')
  expect(await sql.value('select name from backdesk.migrations')).toBe('0001-schema')

  await server.stop('SIGINT')
  expect(demoServer(home)).toBeUndefined()
})

test.runIf(process.platform !== 'win32')('the demo stops even if the app is killed', async () => {
  const server = await serve(['--browser', '--demo'], env)
  await expect.poll(() => demoServer(home)?.isReady).toBe(true)
  await server.stop('SIGKILL')
  await expect.poll(() => demoServer(home)).toBeUndefined()
  expect(await tags()).toBe(7)
})

test.runIf(process.getuid?.() === 0)(
  'under root it runs from a home that only root can enter',
  async () => {
    const closed = scratchFolder()
    chmodSync(closed, 0o700)
    const { json } = await backdesk(['--demo', '--json', 'list', 'countries'], {
      BACKDESK_HOME: closed,
    })
    const { id } = JSON.parse(readFileSync(join(closed, 'demo.json'), 'utf8'))
    rmSync(`/var/tmp/backdesk-root/demo-${id}`, { recursive: true })
    expect(json().total.count).toBe(8)
  },
)

test('in German, only the words that are the same stay as they are', async () => {
  const server = await serve(['--browser', '--demo'], env)
  const { call } = await enter(server)
  await call('app.status')
  async function wordsIn(language) {
    await call('app.setLanguage', { language })
    const words = []
    JSON.stringify(
      [await call('resources.list'), await call('workspace.status')],
      function (name, value) {
        // A section keeps its label for the rules that name it, and shows its heading.
        if (name === 'label' && this.heading) return value

        if (/^(label|singular|hint|heading|confirm|text)$/.test(name) && typeof value === 'string')
          words.push(value)
        return value
      },
    )
    return words
  }
  const [german, english] = [await wordsIn('de'), await wordsIn('en')]
  expect([...new Set(german.filter((word) => word && english.includes(word)))].sort()).toEqual([
    'Blog',
    'Code',
    'ID',
    'Name',
    'Newsletter',
    'Region',
    'Status',
  ])
  await server.stop()
})
