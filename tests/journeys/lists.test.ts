import { expect, test } from 'vitest'
import { onTheDemo } from '../support/demo-journey'
import { see } from '../support/window'

onTheDemo('browser', (app) => {
  const firstIds = () => expect.poll(async () => (await app.column('ID')).slice(0, 2).join())
  const counts = async (where) => {
    const count = await app.sql.value(
      `select count(*) from orders o join customers c on c.id = customer_id join cities t on t.id = city_id where ${where}`,
    )
    expect(Number(count)).toBeGreaterThan(1)
    await app.count(`${Number(count).toLocaleString('en')} orders`)
  }

  test('paging: next, last, previous, first and the page size', async () => {
    await app.goTo('Orders')
    await app.count('3,200 orders')
    await see(app.button('Previous page')).toBeDisabled()
    for (const [step, ids] of [
      ['Next page', '3175,3174'],
      ['Last page', '25,24'],
      ['Previous page', '50,49'],
      ['First page', '3200,3199'],
    ]) {
      await app.button(step).click()
      await firstIds().toBe(ids)
    }
    await app.choose('Page size', '100 a page')
    await see(app.rows).toHaveCount(100)
  })

  test("sorting by a related record's title", async () => {
    await app.goTo('Cities')
    for (const direction of ['asc', 'desc']) {
      await app.button('Region').click()
      const expected = await app.sql.rows(
        `select r.name from cities join regions r on r.id = region_id order by 1 ${direction} limit 25`,
      )
      await expect.poll(() => app.column('Region')).toEqual(expected.flat())
    }
  })

  test('typed filters on own and related fields, in groups, as chips', async () => {
    await app.goTo('Orders')
    await app.filter(['Customer', 'City'], 'is', () => app.search('Value', 'lyo', 'Lyon'))
    await counts(`t.name = 'Lyon'`)
    await app.button('+ or').click()
    await app.rule(['Total'], 'is more than', '250')
    await app.filter(['Status'], 'is', () => app.choose('Value', 'refunded'))
    await counts(`(t.name = 'Lyon' or total > 250) and status = 'refunded'`)

    await app.button('and').click()
    await counts(`(t.name = 'Lyon' and total > 250) or status = 'refunded'`)
    await app.button('or').click()

    await app.button('Total is more than 250').click()
    await app.input('Value').fill('lots')
    await app.button('Apply').click()
    await see(app.page.getByText('Total must be a number')).toBeVisible()
    await app.input('Value').fill('100')
    await app.button('Apply').click()
    await app.button('Remove this filter').first().click()
    await counts(`total > 100 and status = 'refunded'`)

    await app.button('Clear').click()
    const day = await app.sql.value(`select (now() at time zone 'UTC')::date - 30`)
    await app.filter(['Placed at'], 'is up to', day)
    await app.filter(['Note'], 'is set')
    await app.filter(['Gift'], 'is', () =>
      app.page.getByRole('radiogroup').getByText('Yes').click(),
    )
    await counts(`(placed_at at time zone 'UTC')::date <= '${day}' and note is not null and gift`)
    await app.button('Clear').click()
  })

  test('search, and the way out of an empty result', async () => {
    await app.goTo('Customers')
    await app.page.getByRole('searchbox').fill("o'brien example.org")
    await app.count(
      `${await app.sql.value(`select count(*) from customers where last_name = 'O''Brien' and email like '%.org'`)} customers`,
    )
    await app.page.getByRole('searchbox').fill('nobody at all')
    await app.button('Clear the search and filters').click()
    await see(app.page.getByRole('searchbox')).toHaveValue('')
    await app.count('800 customers')
  })

  test('filters, sort and columns are remembered, and Back restores the page and its scroll', async () => {
    await app.goTo('Products')
    await app.filter(['Price'], 'is at least', '8')
    await app.button('Price').click()
    await app.button('Columns').click()
    await app.page.getByRole('checkbox', { name: 'Weight kg' }).check()
    await app.page.getByRole('checkbox', { name: 'SKU' }).uncheck()
    await app.page.keyboard.press('Escape')

    await app.goTo('Tags')
    await app.page.reload()
    await app.goTo('Products')
    const cheapest = await app.sql.rows(
      'select id from products where price >= 8 order by price, id limit 2',
    )
    await firstIds().toBe(cheapest.join())
    await see(app.button('Weight kg')).toBeVisible()
    await see(app.button('SKU')).toBeHidden()

    await app.rows.last().click()
    await see(app.link('Edit')).toBeVisible()
    await app.button('Back').click()
    await see(app.button('Price is at least 8')).toBeVisible()
    await see(app.rows.last()).toBeInViewport()
    await see(app.rows.first()).not.toBeInViewport()
  })

  test('a record links to its relations and pages through its children', async () => {
    await app.sql.run('update orders set customer_id = 4 where id <= 20')
    await app.visit('/record?resource=customers&key=4')
    await see(app.value('Password digest')).toHaveText('••••••••')
    await see(app.value('Newsletter')).toContainText('Not set until the customer has been asked')

    const ids = (
      await app.sql.rows('select id from orders where customer_id = 4 order by id desc')
    ).flat()
    const orders = app.page.getByRole('region', { name: 'Orders' })
    await see(orders.getByRole('status')).toHaveText(`${ids.length} orders`)
    await app.button('Next page', orders).click()
    await expect.poll(() => app.column('ID', orders)).toEqual(ids.slice(10, 20))

    await app.value('Loyalty card').getByRole('link').click()
    await app.heading('LC-40028')
    await app.visit('/record?resource=customers&key=99999')
    await see(app.page.getByRole('alert')).toContainText(
      'There is no customer with the key "99999"',
    )
  })

  test('a wide table: a column is found by name, and a long page draws its rows as they are reached', async () => {
    const names = Array.from({ length: 200 }, (_, index) => `part_${index}`)
    await app.sql.run(
      `create table wide (id serial primary key, ${names.map((name) => `${name} int`)}); insert into wide select generate_series(1, 70)`,
    )
    await app.page.keyboard.press('ControlOrMeta+r')
    await see(app.page.getByTitle('wide', { exact: true })).toBeVisible()
    await app.visit('/list?resource=wide')
    await app.button('Columns').click()
    await app.input('Find a column').fill('part 199')
    await app.page.getByRole('dialog').getByRole('checkbox').check()
    await app.page.keyboard.press('Escape')
    await see(app.button('Part 199')).toBeVisible()

    await app.choose('Page size', '100 a page')
    await app.visit(`/list?resource=wide&column=${names.join('&column=')}`)
    const openers = app.page.locator('[data-opens-row]')
    await see(app.page.getByRole('table')).toHaveAttribute('aria-rowcount', '71')
    const [middle, last] = [app.page.locator('[aria-rowindex="60"]'), openers.last()]
    await see(last).toBeAttached()
    await see(middle).toHaveCount(0)
    await last.evaluate((opener) => opener.scrollIntoView())
    await see(middle).toBeInViewport()
    await app.goTo('Home')
  })

  test('by keyboard alone: go to, search, open, edit, save', async () => {
    const { keyboard } = app.page
    await keyboard.press('ControlOrMeta+p')
    await keyboard.type('countr\n')
    await app.heading('Countries')
    await keyboard.press('ControlOrMeta+f')
    await keyboard.type('land\n')
    await see(app.rows).toHaveCount(2)
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await keyboard.press(key)
    await app.heading('Ireland')
    await keyboard.press('ControlOrMeta+e')
    await see(app.input('Name')).toBeFocused()
    await keyboard.press('ControlOrMeta+a')
    await keyboard.type('Éire')
    await keyboard.press('ControlOrMeta+s')
    await app.heading('Éire')
  })
})
