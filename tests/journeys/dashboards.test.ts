import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { demoSql, ROOT } from '../support/command'
import { createDatabase, setup, workspaceFile } from '../support/database'
import { displayEnvironment, HOSTS, openWindow, see, violationsOn } from '../support/window'

const TZ = 'Pacific/Auckland'
const DAY = `(placed_at at time zone '${TZ}')::date`
const SOLD = `status not in ('pending', 'refunded') and ${DAY} > (now() at time zone '${TZ}')::date - 7`
const euros = (text) => `€${Number(text).toLocaleString('en-US', { minimumFractionDigits: 2 })}`

describe.each(HOSTS.filter(({ available }) => available))(
  'on the demo in the $host host',
  ({ host }) => {
    let app, page, sql
    const widget = (name) => page.getByRole('region', { name, exact: true })

    beforeAll(async () => {
      app = await openWindow(host, ['--demo', 'backdesk://open/list?resource=tags&in=demo'], {
        env: { TZ },
      })
      page = app.page
      await app.heading('Tags')
      sql = await demoSql(app.home)
      await page.evaluate(
        () => void (navigator.clipboard.writeText = async (text) => void (window.copied = text)),
      )
      return app.close
    })
    afterEach(() => expect(app.errors.splice(0)).toEqual([]))

    test("the dashboard's figures are SQL's, its bars are drawn to them, and a click opens their list", async () => {
      await app.goTo('Sales dashboard')
      await app.choose('Period', 'Last 7 days')
      const [[revenue, count]] = await sql.rows(
        `select sum(total), count(*) from orders where ${SOLD}`,
      )
      await see(widget('Revenue').getByRole('link').first()).toHaveText(euros(revenue))
      await see(widget('Best sellers').getByRole('row')).toHaveCount(6)
      await see(widget('Orders by status').locator('.recharts-pie-sector').first()).toBeVisible()
      expect(await violationsOn(page)).toEqual([])

      await app.button('Show the figures', widget('Revenue over time')).click()
      const days =
        await sql.rows(`select coalesce(sum(total), 0) from generate_series(6, 0, -1) back
      left join orders on ${SOLD} and ${DAY} = (now() at time zone '${TZ}')::date - back group by back order by back desc`)
      await see(widget('Revenue over time').locator('li span:last-child')).toHaveText(
        days.flat().map(euros),
      )

      const countries =
        await sql.rows(`select sum(total), count(*) from orders o join customers c on c.id = customer_id
      join cities y on y.id = city_id join regions r on r.id = region_id where ${SOLD} group by country_id order by 1 desc`)
      const bars = widget('Revenue by country').locator('.recharts-bar-rectangle path')
      await see(bars).toHaveCount(countries.length)
      const heights = await bars.evaluateAll((all) => all.map((bar) => bar.getBBox().height))
      expect(heights.map((height) => height / heights[0])).toEqual(
        countries.map(([sum]) => expect.closeTo(sum / countries[0][0], 2)),
      )
      await bars.first().click()
      await app.count(`${countries[0][1]} orders`)
      await app.button('Back').click()
      await widget('Orders').getByRole('link').first().click()
      await app.count(`${count} orders`)
    })

    test('home shows growth and the latest records, and the demo has pictures and invoices', async () => {
      await app.goTo('Home')
      await see(widget('New orders').locator('.recharts-bar-rectangle path').first()).toBeVisible()
      const [[latest, invoiced]] = await sql.rows(
        `select (select reference from orders order by placed_at desc limit 1), (select max(id) from orders where status = 'shipped')`,
      )
      await see(widget('Latest orders').getByRole('link').first()).toHaveText(latest)
      await app.visit(`/record?resource=orders&key=${invoiced}`)
      await see(page.getByRole('button', { name: /^Preview invoice/ }).locator('img')).toBeVisible()
      await app.goTo('Products')
      await see(page.locator('article img').first()).toBeVisible()
    })

    test('Ctrl+K finds resources, actions and records', async () => {
      const find = async (text) => {
        await page.keyboard.press('Control+K')
        await app.input('Search everything').fill(text)
      }
      await find('te')
      await page.keyboard.press('Escape')
      await see(app.dialog).toHaveCount(0)
      await find('categ')
      await page.keyboard.press('Enter')
      await app.heading('Categories')
      await find('new tag')
      await page.keyboard.press('Enter')
      await app.heading('New tag')
      await page.getByRole('heading', { level: 1 }).click()
      await find('gooseneck')
      await see(app.dialog.getByRole('group', { name: 'Products' })).toHaveText(/Gooseneck kettle/)
      await page.keyboard.press('Enter')
      await app.heading('Gooseneck kettle')
    })

    test('a list is saved as a pinned view, and copied as a link that leads back to it', async () => {
      await app.goTo('Customers')
      await app.filter(['Last name'], 'starts with', 'Ch')
      const shown = `${await sql.value(`select count(*) from customers where last_name ilike 'ch%'`)} customers`
      await app.button('Views').click()
      await page.getByRole('menuitem', { name: 'Save this list as a view…' }).click()
      await app.input('Name').fill('The Chs')
      await page.getByLabel('Pin it to the menu').check()
      await page.getByLabel(/^Share it/).check()
      await app.button('Save').click()
      await see(app.dialog).toHaveCount(0)
      expect(await sql.value(`select definition ->> 'name' from backdesk.views`)).toBe('The Chs')
      await app.goTo('Tags')
      await app.link('The Chs').click()
      await app.count(shown)

      await page.keyboard.press('Control+Shift+K')
      const link = await page.evaluate(() => window.copied)
      await app.goTo('Tags')
      if (app.electron) {
        const env = { ...process.env, ...(await displayEnvironment()), BACKDESK_HOME: app.home }
        await once(
          spawn(
            setup.desktop.path,
            [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ROOT, link],
            { env, stdio: 'ignore' },
          ),
          'exit',
        )
      } else {
        await page.keyboard.press('Control+K')
        await app.input('Search everything').fill(link)
        await page.keyboard.press('Enter')
      }
      await app.count(shown)
      await page.keyboard.press('Control+K')
      await app
        .input('Search everything')
        .fill('backdesk://open/list?resource=tags&in=elsewhere.invalid:5432/shop')
      await page.keyboard.press('Enter')
      await see(page.getByText('This link is for elsewhere.invalid')).toBeVisible()
      await app.heading('Customers')
    })

    test('the inspector shows the SQL, its plan and the raw record, and a query that waits can be stopped', async () => {
      await app.visit('/record?resource=categories&key=2')
      await app.heading('Tea')
      await page.keyboard.press('Control+Shift+E')
      await see(widget('records.show')).toContainText('$1 = "2"')
      await app.button('Copy', widget('records.show')).click()
      expect(await sql.value(await page.evaluate(() => window.copied))).toBe('2')
      await app.button('Explain', widget('records.show')).click()
      await see(widget('records.show')).toContainText('cost=')
      await page.getByText('Raw record').click()
      await app.button('Copy as INSERT').click()
      expect(await page.evaluate(() => window.copied)).toBe(
        `insert into "public"."categories" ("id", "name")\nvalues ('2', 'Tea');`,
      )
      await see(
        page
          .getByRole('complementary', { name: 'Inspector' })
          .getByRole('region', { name: 'Products' }),
      ).toContainText('10 products')
      await app.button('Close the inspector').click()

      await sql.run('create view slow as select 1 as id, pg_sleep(25)::text as nap')
      await page.keyboard.press('Control+R')
      await app.link('Slows', page.getByRole('navigation')).click()
      await app.button('Stop the query').click()
      await see(page.getByRole('main').getByRole('alert')).toContainText('Cancelled.')
      expect(
        await sql.value(`select count(*) from pg_stat_activity where wait_event = 'PgSleep'`),
      ).toBe('0')
    })
  },
)

test.runIf(setup.browser)(
  'a widget fails alone, and the others refresh on their interval',
  async () => {
    const db = await createDatabase('create table notes (id serial primary key)')
    const workspace = workspaceFile(`pages: { home: { refreshSeconds: 1, widgets: [
    { type: sql, label: Broken, sql: select 1 / 0 }, { type: metric, label: Count, resource: notes }, { type: markdown, text: '**Hello**' } ] } }`)
    const { page } = await openWindow('browser', ['--url', db.url, '--workspace', workspace])
    const count = page.getByRole('region', { name: 'Count' }).getByRole('link')
    await see(page.getByRole('region', { name: 'Broken' })).toContainText('Division by zero')
    await see(page.locator('section strong')).toHaveText('Hello')
    await see(count).toHaveText('0')
    await db.sql.run('insert into notes default values')
    await see(count).toHaveText('1')
  },
)

test.runIf(setup.desktop)(
  'a second window opens beside the first, when it brings no link',
  async () => {
    const db = await createDatabase('create table notes (id serial primary key)')
    const first = await openWindow('desktop', ['--url', db.url])
    await first.heading('Home')
    await (await openWindow('desktop', [], { home: first.home })).heading('Backdesk')
  },
)
