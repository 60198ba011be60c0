import { readFileSync } from 'node:fs'
import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { cellsOf, euros, listAddress, salesDatabase, salesWorkspace } from '../support/totals'
import { scratchFolder } from '../support/database'
import { oneHost, openWindow, see } from '../support/window'

const TZ = 'Europe/Berlin'
const MONTH = `date_trunc('month', sold_at at time zone '${TZ}')`
const MONTH_NAME = `coalesce(to_char(${MONTH}, 'FMMonth YYYY'), 'Not set')`
const SUM = { aggregate: 'sum', path: 'amount' }
const BY_MONTH = { path: 'sold_at', period: 'month' }

describe.each(oneHost('browser'))('totals in the $host host', ({ host }) => {
  let db, app, page
  beforeAll(async () => {
    db = await salesDatabase()
    app = await openWindow(host, ['--url', db.url, '--workspace', salesWorkspace()], {
      env: { TZ },
    })
    page = app.page
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  const open = (shape, resource = 'sales') => app.visit(listAddress(resource, shape))
  const foot = () => page.locator('tfoot tr')
  const look = (name) =>
    page.getByRole('radiogroup', { name: 'Show the groups as' }).getByText(name).click()
  const shows = async (rows, sql) => {
    const expected = await db.sql.rows(sql)
    await expect.poll(() => cellsOf(rows), { timeout: 20_000 }).toEqual(expected)
  }
  const opened = async (where) => {
    const ids = await db.sql.rows(`select id from sales where ${where}`)
    const shown = async () =>
      (await page.locator('tbody [data-column="id"]').allInnerTexts()).sort()
    await expect.poll(shown, { timeout: 20_000 }).toEqual(ids.flat().sort())
  }
  const isAccessible = async () =>
    expect(await violationsInBothThemes(page, page.locator('body'))).toEqual([])

  test('the ticked total leaves out what is unticked after selecting all', async () => {
    await open({ totals: [SUM], frozen: 1 })
    const ticks = page.locator('tbody input[type="checkbox"]')
    await ticks.nth(0).check()
    await app.button('Select all that match').click()
    await ticks.nth(1).uncheck()
    const id = await page.locator('tbody [data-column="id"]').nth(1).innerText()
    await see(foot().first()).toContainText('All but 1 selected')
    await see(foot().first().locator('[data-column="amount"]')).toHaveText(
      await db.sql.value(`select 'Sum ' || ${euros('sum(amount)')} from sales where id <> ${id}`),
    )

    // Groups do not show which records are ticked, so no action on them is offered.
    await app.button('Group').click()
    await app.choose('Group by', 'Stage')
    await see(app.button('Ungroup').first()).toBeVisible()
    await see(page.getByRole('toolbar', { name: 'Selected records' })).toHaveCount(0)
    await app.button('Group').click()
    await app.button('Ungroup').click()
    await app.visit('/')
    await app.heading('Home')
  })

  test('the footer is absent until it is wanted, then totals every page and the ticked rows', async () => {
    const asked = []
    page.on('request', (request) => asked.push(request.postData()))
    await open({})
    await app.count('60 sales')
    await see(foot()).toHaveCount(0)
    expect(asked.join()).not.toContain('records.summary')

    await app.button('Group').click()
    await app.choose('Add a figure', 'Amount')
    await isAccessible()
    await app.button('Group').click()
    const amounts = foot().locator('[data-column="amount"]')
    const figure = (name, sql, where = 'true') =>
      db.sql.value(`select '${name} ' || ${euros(sql)} from sales where ${where}`)
    await see(amounts).toHaveText([await figure('Sum', 'sum(amount)')])
    await see(amounts).toBeInViewport()

    const ticks = page.locator('tbody input[type="checkbox"]')
    await ticks.nth(1).check()
    await ticks.nth(3).check()
    const ids = await page.locator('tbody tr:has(:checked) [data-column="id"]').allInnerTexts()
    await see(amounts).toHaveText([
      await figure('Sum', 'sum(amount)', `id in (${ids})`),
      await figure('Sum', 'sum(amount)'),
    ])
    await isAccessible()
    await amounts.getByRole('link').click()
    await opened(`id in (${ids})`)
    await page.goBack()

    await app.button('Sum of Amount').click()
    await page.getByRole('menuitem', { name: 'Average' }).click()
    await see(amounts).toHaveText([await figure('Average', 'avg(amount)')])
    const exact = await amounts.locator('[title]').getAttribute('title')
    expect(exact.replaceAll(',', '')).toBe(await db.sql.value('select avg(amount) from sales'))

    await app.button('Average of Amount').click()
    await page.getByRole('menuitem', { name: 'Remove' }).click()
    await see(foot()).toHaveCount(0)
  })

  test('a maximum opens the records that have it, and a count those with a value', async () => {
    await open({
      totals: [
        { aggregate: 'max', path: 'units' },
        { aggregate: 'count', path: 'client' },
      ],
    })
    await app.link(await db.sql.value('select max(units) from sales'), foot()).click()
    await opened('units = 5')
    await app
      .link(
        await db.sql.value('select count(client_id) from sales where units = 5'),
        foot().locator('[data-column="client"]'),
      )
      .click()
    await opened('units = 5 and client_id is not null')
  })

  test("a few clicks add sales up by the viewer's months, and a month opens its records", async () => {
    await open({})
    await app.button('Group').click()
    await app.choose('Group by', 'Sold at')
    await app.choose('Add a figure', 'Amount')
    await app.button('Group').click()
    const months = (order) =>
      `select ${MONTH_NAME}, count(*), ${euros('sum(amount)')} from sales group by ${MONTH} order by ${order}`
    await shows(app.rows, months(MONTH))
    await shows(foot(), `select 'Total', count(*), ${euros('sum(amount)')} from sales`)

    await app.button('Sum of Amount').click()
    await shows(app.rows, months('sum(amount) desc'))
    await app.rows.filter({ hasText: 'April 2026' }).getByRole('link').last().click()
    await opened(`${MONTH} = '2026-04-01'`)
    await page.goBack()
    await shows(app.rows, months('sum(amount) desc'))

    await app.button('Group').click()
    await app.choose('Period of Sold at', 'By quarter')
    await app.button('Group').click()
    await shows(
      app.rows,
      `select coalesce(to_char(sold_at at time zone '${TZ}', '"Q"Q YYYY'), 'Not set'), count(*), ${euros('sum(amount)')}
        from sales group by 1 order by sum(amount) desc`,
    )
    await app.button('Ungroup').click()
    await see(app.rows).toHaveCount(25)
  })

  test('three groupings, through a relation and into JSON, nest with subtotals and fold', async () => {
    await open({ totals: [SUM] })
    await app.button('Group').click()
    await app.search('Group by', 'country', 'Client › Country')
    await app.choose('Then by', 'Details')
    await app.option('Details › origin').click()
    await app.option('Details › origin › channel').click()
    await app.input('And then by').fill('stage')
    await page.keyboard.press('Enter')
    await see(app.input('And then by')).toHaveValue('Stage')
    await app.button('Group').click()

    const groups = (
      having,
    ) => `select case grouping(country, channel, stage) when 0 then stage::text when 1 then channel
        else case when country is null then 'Not set' when country = '' then 'Empty text' else country end end as label,
        count(*), ${euros('sum(amount)')}
      from (select *, details #>> '{origin,channel}' as channel from sales) s left join clients c on c.id = client_id
      group by country, rollup (channel, stage) having ${having} order by country, channel nulls first, stage nulls first`
    await shows(app.rows, groups('true'))
    await isAccessible()
    await app.button('All groups').click()
    await shows(app.rows, groups('channel is null'))
    await app.button('Chile').click()
    await shows(app.rows, groups(`channel is null or (country = 'Chile' and stage is null)`))
    await app.rows.filter({ hasText: 'Empty text' }).getByRole('link').first().click()
    await opened('client_id = 2')
  })

  test('a foreign key that is named as its relation is grouped by titles', async () => {
    await open({ groupBy: [{ path: 'seller' }] })
    await shows(
      app.rows,
      'select name, count(*) from sales join clients c on c.id = seller group by 1 order by 1',
    )
  })

  async function exported(format) {
    await app.button('Export the figures').click()
    const press = () => page.getByRole('menuitem', { name: format }).click()
    if (host === 'browser')
      return readFileSync(
        await (await Promise.all([page.waitForEvent('download'), press()]))[0].path(),
      )
    const path = `${scratchFolder()}/saved`
    await app.saveTo(path)
    await press()
    await expect.poll(() => readFileSync(path).length).toBeGreaterThan(0)
    return readFileSync(path)
  }

  test('two groupings make a pivot table of the chosen figure, which is exported as it is shown', async () => {
    await open({ groupBy: [{ path: 'client' }, { path: 'stage' }], totals: [SUM] })
    await look('Pivot')
    const pivot = (figure, none = 'Not set') => {
      const cells = ["stage = 'open'", "stage = 'paid'", "stage = 'void'", 'true'].map(figure)
      return `select case when grouping(name) = 1 then 'Total' else coalesce(name, '${none}') end, ${cells}
        from sales left join clients c on c.id = client_id group by rollup (name) order by grouping(name), name`
    }
    const rows = page.locator('tbody tr, tfoot tr')
    await shows(
      rows,
      pivot((where) => euros(`sum(amount) filter (where ${where})`)),
    )
    await isAccessible()
    const lines = async () =>
      String(await exported('CSV'))
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(','))
    const heading = ['Client', 'open', 'paid', 'void', 'Total']
    expect(await lines()).toEqual([
      heading,
      ...(await db.sql.rows(pivot((where) => `sum(amount) filter (where ${where})`, ''))),
    ])

    await app.choose('Figure', 'Sales')
    const counted = (where) => `count(*) filter (where ${where})`
    await shows(rows, pivot(counted))
    expect(await lines()).toEqual([heading, ...(await db.sql.rows(pivot(counted, '')))])
    expect(String((await exported('XLSX')).subarray(0, 2))).toBe('PK')
    await rows.filter({ hasText: 'Zoe' }).getByRole('link').nth(1).click()
    await opened(`client_id = 1 and stage = 'paid'`)
  })

  test('a wide pivot table shows its columns a page at a time, beside the total of them all', async () => {
    await open({ groupBy: [{ path: 'band' }, { path: 'slot' }], summaryLook: 'pivot' }, 'readings')
    await see(page.getByText('Columns 1 to 60 of 100.')).toBeVisible()
    await app.button('Next columns').click()
    const slots = Array.from(
      { length: 40 },
      (_, index) => `count(*) filter (where slot = ${60 + index})`,
    )
    await see(page.getByRole('columnheader').nth(1)).toHaveText('60')
    await shows(foot(), `select 'Total', ${slots}, to_char(count(*), 'FM9,999') from readings`)
  })

  test('1.0 and 1.00 are one column of a pivot table, with no cell lost', async () => {
    await open({ groupBy: [{ path: 'stage' }, { path: 'rate' }], summaryLook: 'pivot' })
    await shows(
      app.rows,
      `select stage, ${[1, 2].map((rate) => `coalesce(sum(1) filter (where rate = ${rate})::text, '')`)}, count(*)
        from sales group by 1 order by 1`,
    )
  })

  test('a chart keeps a month with no records, names what it leaves out, and a bar opens its records', async () => {
    await open({ groupBy: [BY_MONTH], totals: [{ aggregate: 'sum', path: 'units' }] })
    await look('Bars')
    const labels = page.locator('.recharts-xAxis-tick-labels text')
    await see(labels).toHaveText(['Jan 2026', 'Feb 2026', 'Mar 2026', 'Apr 2026'])
    const sums = (
      await db.sql.rows(`select sum(units) from sales group by ${MONTH} order by ${MONTH}`)
    ).flat()
    await see(page.getByText('1 group is not drawn:')).toContainText(`Not set (${sums.pop()})`)
    const bars = page.locator('.recharts-bar-rectangle path')
    await see(bars).toHaveCount(3)
    const heights = await bars.evaluateAll((all) => all.map((bar) => bar.getBBox().height))
    expect(heights.map((height) => height / heights[0])).toEqual(
      sums.map((sum) => expect.closeTo(sum / sums[0], 2)),
    )
    await isAccessible()
    await bars.nth(1).hover()
    await see(page.locator('.recharts-tooltip-wrapper')).toHaveText(
      `March 2026Sum of Units${sums[1]}`,
    )
    await bars.nth(1).click()
    await opened(`${MONTH} = '2026-03-01'`)

    await open({ groupBy: [BY_MONTH, { path: 'stage' }], summaryLook: 'line' })
    await see(page.locator('.recharts-line')).toHaveCount(3)
    await see(labels).toHaveCount(4)
    await look('Bars')
    await page.locator('.recharts-bar').nth(1).locator('path').nth(1).click()
    await opened(`${MONTH} = '2026-03-01' and stage = 'paid'`)
  })

  test('a donut is drawn only where its parts add up, with an exact remainder', async () => {
    await open({ groupBy: [{ path: 'id' }], totals: [SUM], summaryLook: 'donut' })
    const largest = 'select amount from sales order by 1 desc nulls last'
    const slices = await db.sql.rows(`(select ${euros('amount')} from (${largest} limit 8) l)
      union all select ${euros('sum(amount)')} from (${largest} offset 8) r`)
    await see(page.locator('main li span:last-child')).toHaveText(slices.flat())
    await isAccessible()
    await app.visit(
      `${listAddress('sales', { groupBy: [{ path: 'amount' }], totals: [SUM], summaryLook: 'donut' })}&search=paid`,
    )
    await page.getByRole('link', { name: /^Other/ }).click()
    await opened(`id in (select id from sales where stage = 'paid' order by amount desc offset 8)`)

    await open({
      groupBy: [{ path: 'stage' }],
      totals: [{ ...SUM, aggregate: 'avg' }],
      summaryLook: 'donut',
    })
    await see(page.getByRole('radio', { name: 'Donut' })).toBeDisabled()
    await see(page.getByRole('radio', { name: 'Bars' })).toBeChecked()
    await open({
      groupBy: [{ path: 'units' }],
      totals: [{ aggregate: 'sum', path: 'units' }],
      summaryLook: 'donut',
    })
    await see(page.getByText('These figures are not parts of a whole')).toBeVisible()
    await see(page.locator('.recharts-pie')).toHaveCount(0)
  })

  test('of 9,900 groups only those near the screen are drawn, and all can be sorted and reached', async () => {
    await open(
      { groupBy: [{ path: 'sensor' }], totals: [{ aggregate: 'max', path: 'level' }] },
      'readings',
    )
    await app.button('Maximum of Level').click()
    const rows = page.locator('tbody tr[aria-rowindex]')
    await shows(rows.first(), 'select sensor, 1, level from readings order by level desc limit 1')
    expect(await rows.count()).toBeLessThan(100)
    await page.getByRole('table').evaluate(({ parentElement }) => parentElement.scrollTo(0, 1e7))
    await shows(rows.last(), 'select sensor, 1, level from readings order by level limit 1')
    await see(rows.last()).toBeInViewport()

    await look('Bars')
    await see(
      page.getByText('Only the 40 largest of 9,900 groups by Sensor are drawn.'),
    ).toBeVisible()
    await open({ groupBy: [{ path: 'sensor' }, { path: 'slot' }] }, 'readings')
    await see(page.getByRole('alert')).toContainText('more than 10,000 groups')
  })

  test('a slow total holds up no rows, can be stopped on the server, and fails by itself', async () => {
    const waiting = () =>
      db.sql.value(`select count(*) from pg_locks where locktype = 'advisory' and not granted
      and database = (select oid from pg_database where datname = current_database())`)
    const ratios = () => foot().locator('[data-column="ratio"]')
    await open({}, 'ratios')
    await see(app.rows).toHaveCount(25)
    await app.count('40 ratios')
    await db.sql.run('select pg_advisory_lock(1)')
    await app.button('Group').click()
    await app.choose('Add a figure', 'Ratio')
    await app.button('Group').click()
    await see(foot()).toHaveAttribute('aria-busy', 'true')
    await see(app.rows).toHaveCount(25)
    await expect.poll(waiting).toBe('1')
    await app.button('Stop adding up').click()
    await see(foot()).toContainText('Adding up was stopped.')
    await expect.poll(waiting).toBe('0')

    await db.sql.run('update divisors set divisor = 0 where id = 40; select pg_advisory_unlock(1)')
    await app.button('Try again').click()
    await see(foot().getByRole('alert')).toContainText('The totals could not be worked out.')
    await db.sql.run('update divisors set divisor = 50 where id = 40')
    await app.button('Try again').click()
    await see(ratios()).toHaveText(
      await db.sql.value(`select 'Sum ' || to_char(sum(ratio), 'FM9,999') from ratios`),
    )
  })

  test('figures from before are marked while they are read again, and go if that is stopped', async () => {
    await open({ groupBy: [{ path: 'ratio' }] }, 'ratios')
    await shows(app.rows, 'select ratio, count(*) from ratios group by 1 order by 1')
    await app.goTo('Clients')
    await db.sql.run('select pg_advisory_lock(1)')
    await page.goBack()
    await see(
      page.locator('[aria-busy="true"]').getByRole('table', { name: 'Groups' }),
    ).toBeVisible()
    await app.button('Stop adding up').click()
    await see(page.getByRole('table')).toHaveCount(0)
    await db.sql.run('update divisors set divisor = 4 where id < 4; select pg_advisory_unlock(1)')
    await app.button('Try again').click()
    await shows(app.rows, 'select ratio, count(*) from ratios group by 1 order by 1')
  })

  test('in German, months and amounts are written as Germans write them', async () => {
    await page.getByRole('navigation').getByRole('button').first().click()
    await page.getByRole('menuitem', { name: 'Deutsch' }).click()
    await see(page.locator('html')).toHaveAttribute('lang', 'de')
    await open({ groupBy: [BY_MONTH], totals: [SUM] })
    await shows(
      app.rows,
      `select coalesce((array['Januar', 'Februar', 'März', 'April'])[extract(month from ${MONTH})::int] || ' 2026', 'Nicht gesetzt'),
        count(*), translate(${euros('sum(amount)')}, ',.€', '.,') || chr(160) || '€'
        from sales group by ${MONTH} order by ${MONTH}`,
    )
  })
})
