import { join } from 'node:path'
import { _electron } from '@playwright/test'
import { expect, test } from 'vitest'
import { ROOT } from '../tests/support/command'
import { scratchFolder, setup, workspaceFile } from '../tests/support/database'
import { displayEnvironment, openWindow, see } from '../tests/support/window'
import { atMost, interleaved, median, report, timed } from './support/measure'
import { kept, manyTables, shop } from './support/scale'

/** The moment at which the page has drawn something that matches. */
const drawn = (page, selector) =>
  page.evaluate(
    (wanted) =>
      new Promise((resolve) => {
        const look = () =>
          document.querySelector(wanted)
            ? requestAnimationFrame(() => resolve(Date.now()))
            : setTimeout(look, 5)
        look()
      }),
    selector,
  )

test.runIf(setup.desktop)('launch', async () => {
  const { url } = await shop(500_000)
  const display = await displayEnvironment()
  const way = (args, selector) => ({ args, selector, home: scratchFolder() })
  async function launch({ args, selector, home }) {
    const started = Date.now()
    const electron = await _electron.launch({
      executablePath: setup.desktop.path,
      args: [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...args],
      env: { ...process.env, ...display, BACKDESK_HOME: home },
    })
    const page = await electron.firstWindow()
    await page.waitForURL((address) => address.protocol !== 'about:', { waitUntil: 'commit' })
    const time = (await drawn(page, selector)) - started
    await electron.close()
    return time
  }
  const ms = await interleaved(
    {
      empty: way([join(import.meta.dirname, 'support/empty.cjs')], 'h1'),
      'the welcome screen': way([ROOT], 'button'),
      'a database’s menu': way([ROOT, '--url', url], 'nav a[href*=orders]'),
    },
    { measure: launch },
  )
  const { empty, ...ours } = ms
  report(
    'Launch, in milliseconds',
    Object.entries(ours).map(([until, time]) => ({
      ...{ until, Backdesk: time, 'an empty window': empty },
      ratio: atMost(time / empty, 2),
    })),
  )
})

/** The time between frames, while the table is scrolled a step in each. */
const framesOn = (page, step) =>
  page.evaluate(async (by) => {
    let scroller = document.querySelector('tbody')
    while (!/auto|scroll/.test(getComputedStyle(scroller).overflow))
      scroller = scroller.parentElement
    const times = []
    let empty = 0
    for (let frame = 0; frame <= 120; frame++) {
      times.push(await new Promise(requestAnimationFrame))
      const { left, bottom } = scroller.getBoundingClientRect()
      if (!document.elementFromPoint(left + 50, bottom - 30).closest('tr')?.textContent) empty++
      scroller.scrollBy(by)
    }
    if (empty > 0) throw new Error(`${empty} frames had no row at the foot of the screen.`)
    if (scroller.scrollTop + scroller.scrollLeft < 1000) throw new Error('It did not scroll.')
    return times.slice(1).map((time, index) => time - times[index])
  }, step)

test.runIf(setup.desktop)('large pages', async () => {
  const names = Array.from({ length: 199 }, (_, n) => `field_${n}`)
  const wide = await kept('wide', [
    `create table readings as select n as id, ${names.map((name) => `left(md5(n || '${name}'), 10) as ${name}`)} from generate_series(1, 1000) n`,
    'alter table readings add primary key (id)',
  ])
  const rows = []
  for (const [name, { url }, resource, list, step] of [
    ['1,000 rows', await shop(500_000), 'orders', { pageSize: 1000 }, { top: 100 }],
    ['200 columns', wide, 'readings', { columns: ['id', ...names] }, { left: 100 }],
  ]) {
    const app = await openWindow('desktop', [
      '--url',
      url,
      '--workspace',
      workspaceFile(JSON.stringify({ resources: { [resource]: { list } } })),
    ])
    await drawn(app.page, 'nav a')
    const opening = await timed(async () => {
      await app.visit(`/list?resource=${resource}`)
      await drawn(app.page, 'tbody tr a')
    })
    if (list.pageSize)
      await see(app.page.getByRole('table')).toHaveAttribute('aria-rowcount', '1001')
    else await see(app.page.getByRole('columnheader', { name: 'Field 198' })).toHaveCount(1)
    const frames = (await framesOn(app.page, step)).toSorted((a, b) => a - b)
    rows.push({
      page: name,
      'first rows after': opening,
      'median frame': median(frames),
      '95th percentile': frames[114],
    })
    await app.close()
  }
  report('Scrolling with no GPU, in milliseconds (16.7 is 60 frames a second)', rows)

  const app = await openWindow('desktop', ['--url', (await manyTables(2000)).url])
  await drawn(app.page, 'nav a[href*=table_]')
  const finding = await timed(async () => {
    await app.page.getByRole('navigation').locator('input').fill('table 1999')
    await drawn(app.page, 'nav a[href*=table_1999]')
  })
  report('The menu of 2,000 tables, in milliseconds', [
    { 'from typing a name to its link': finding },
  ])
  await app.close()
})

/** The page's heap in MB. V8 goes on compiling what runs often, so its code is counted apart. */
async function heapOf(tools) {
  const chunks = []
  const keep = ({ chunk }) => chunks.push(chunk)
  tools.on('HeapProfiler.addHeapSnapshotChunk', keep)
  await tools.send('HeapProfiler.takeHeapSnapshot')
  tools.off('HeapProfiler.addHeapSnapshotChunk', keep)
  const { snapshot, nodes } = JSON.parse(chunks.join(''))
  const { node_fields: fields, node_types: types } = snapshot.meta
  const sizes = { 'page’s data': 0, 'page’s code': 0 }
  for (let at = 0; at < nodes.length; at += fields.length)
    sizes[types[0][nodes[at]] === 'code' ? 'page’s code' : 'page’s data'] +=
      nodes[at + fields.indexOf('self_size')] / 1e6
  return sizes
}

test.runIf(setup.desktop)('memory', async () => {
  // Chromium otherwise ignores a page that navigates this often.
  const app = await openWindow('desktop', [
    '--disable-ipc-flooding-protection',
    '--url',
    (await shop(500_000)).url,
  ])
  const tools = await app.page.context().newCDPSession(app.page)
  await drawn(app.page, 'nav a')
  const wander = (from, to) =>
    app.page.evaluate(
      async ([first, last]) => {
        for (let step = first; step < last; step++) {
          const [hash, shown] = [
            ['/list?resource=orders', 'tbody tr a'],
            [`/record?resource=orders&key=${step}`, 'dl dd'],
            [`/edit?resource=customers&key=${step}`, 'form input'],
          ][step % 3]
          location.hash = hash
          for (let frames = 0; frames === 0 || !document.querySelector(`main ${shown}`); frames++) {
            if (frames > 600) throw new Error(`${hash} never showed: ${document.body.innerText}`)
            await new Promise(requestAnimationFrame)
          }
        }
      },
      [from, to],
    )
  async function held(navigations) {
    // The page keeps each answer for a minute, for Back.
    await app.page.waitForTimeout(62_000)
    await tools.send('HeapProfiler.collectGarbage')
    const main = await app.electron.evaluate(() => {
      const load = process.mainModule.require
      load('node:v8').setFlagsFromString('--expose-gc')
      load('node:vm').runInNewContext('gc')()
      return process.memoryUsage().heapUsed
    })
    return {
      navigations: String(navigations),
      ...(await heapOf(tools)),
      'main’s heap': main / 1e6,
      'DOM nodes': (await tools.send('Memory.getDOMCounters')).nodes,
    }
  }
  const rows = []
  // Multiples of three, so that each reading is of the same page.
  for (const upTo of [1002, 2004, 3006]) {
    await wander(upTo - 1001, upTo + 1)
    rows.push(await held(upTo))
  }
  expect(app.errors).toEqual([])
  report('Memory after a collection, in MB', rows)
})
