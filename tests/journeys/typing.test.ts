import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { plainClient, workspaceFile } from '../support/database'
import { GREEN, RED } from '../support/files'
import { migrated } from '../support/shop'
import { fileWith } from '../support/transfer'
import { oneHost, openWindow, see } from '../support/window'

const SCHEMA = `
  create table people (id int primary key, name text not null, code char(6));
  create table products (id int primary key, name text, price numeric(8, 2));
  create table orders (id serial primary key, note text, person_id int references people, due timestamptz, reminders timestamptz[], total numeric(8, 2));
  create table lines (id serial primary key, order_id int not null references orders, name text, product_id int references products, price numeric(8, 2));
  create table tags (id int primary key, name text);
  create table order_tags (order_id int references orders, tag_id int references tags, primary key (order_id, tag_id));
  insert into people values (1, 'Ann', 'ab'), (2, 'Bob', null), (3, 'Bobbie', null);
  insert into products values (1, 'Tea', 5), (2, 'Mug', 5), (3, 'Pot', 9);
  insert into orders (due, total) values ('2026-07-01 23:30Z', 0.99), (null, 99);
  insert into lines (order_id, name, product_id, price) values (2, 'First', 1, 5), (2, 'Second', 1, 5), (2, 'Third', 1, 5);
  insert into tags select n, 'tag' || n from generate_series(10, 29) n; insert into order_tags select 1, id from tags`
const WORKSPACE = `
resources:
  people: { fields: { name: { inline: true }, photos: { attachment: { many: true } } } }
  site: { table: backdesk.settings, settings: { fields: { motto: { type: string }, size: { options: [a1, a2, a3, a4, a5, a6, a7, b1, b2] } } } }
  orders: { fields: { lines: { nested: true } } }
  lines: { fields: { product: { carry: { price: price } } } }`

describe.each(oneHost('browser'))('hasty typing in Berlin, in the $host host', ({ host }) => {
  let app, page, sql, url
  const notice = (text) => page.locator('.mantine-Notification-root').filter({ hasText: text })
  const stored = (column, id = 1) =>
    expect.poll(() => sql.value(`select ${column} from orders where id = ${id}`))
  async function edit(resource, key, ready) {
    await app.visit('/')
    await app.heading('Home')
    await app.visit(`/edit?resource=${resource}&key=${key}`)
    await see(app.input(ready).first()).toBeVisible()
  }
  async function save() {
    await page.keyboard.press('ControlOrMeta+s')
    await see(page).not.toHaveURL(/edit/)
  }
  beforeAll(async () => {
    ;({ sql, url } = await migrated(SCHEMA))
    await sql.run(`set timezone = 'UTC'`)
    const args = ['--url', url, '--workspace', workspaceFile(WORKSPACE)]
    app = await openWindow(host, args, { env: { TZ: 'Europe/Berlin' } })
    ;({ page } = app)
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  test('the first Ctrl+K takes what is typed at once', async () => {
    await page.keyboard.press('ControlOrMeta+k')
    await page.keyboard.type('products')
    await page.keyboard.press('Enter')
    await app.heading('Products')
  })

  test('a time is the user’s: in the calendar, typed loosely, and in an array', async () => {
    await edit('orders', 1, 'Due')
    await see(app.input('Due')).toHaveValue('2026-07-02 01:30')
    await app.button('Open the calendar').click()
    await app.button('10 July 2026').click()
    await app.button('Add an item').click()
    await app.input('Reminders 1').fill('2026-07-03 9:30 CST')
    await app.button('Add an item').click()
    await app.button('Remove Reminders 2').click()
    await page.keyboard.press('ControlOrMeta+s')
    await see(app.input('Reminders 1')).toHaveAccessibleDescription(/must have an offset/)
    await app.input('Reminders 1').fill('2026-7-3 9:30 PM ')
    await save()
    await stored(`due || ' ' || reminders[1]`).toBe('2026-07-09 23:30:00+00 2026-07-03 19:30:00+00')

    await edit('orders', 1, 'Due')
    await app.input('Due').fill('2026-10-25 2:30')
    await see(app.input('Due')).toHaveAccessibleDescription(/The clocks repeat this time/)
    await app.input('Due').fill('2026-07-02 9:30 CST')
    await page.keyboard.press('Enter')
    await see(app.input('Due')).toHaveAccessibleDescription(/must have an offset/)
    await app.input('Due').fill('2026-07-10 01:30')
    await see(page.getByText('Unsaved changes')).toHaveCount(0)
  })

  test('a name that is typed into a select is taken, or pointed out', async () => {
    await edit('orders', 1, 'Person')
    await app.input('Person').fill('Bo')
    await page.keyboard.press('ControlOrMeta+s')
    await see(app.input('Person')).toHaveAccessibleDescription(/Several records match “Bo”/)
    await app.input('Person').fill('bob')
    await save()
    await stored('person_id').toBe('2')

    await edit('orders', 1, 'Person')
    await app.input('Person').fill('ann')
    await page.keyboard.press('Tab')
    await app.button('Save').click()
    await see(page).not.toHaveURL(/edit/)
    await stored('person_id').toBe('1')
  })

  test('what is typed while a save waits stays on the form', async () => {
    await edit('orders', 1, 'Note')
    const holder = await plainClient(url)
    await holder.run('begin; select from orders for update')
    await app.input('Note').fill('Ring')
    await page.keyboard.press('ControlOrMeta+s')
    await expect
      .poll(() =>
        sql.value(
          `select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
        ),
      )
      .toBe('1')
    await page.keyboard.type(' twice')
    await holder.run('commit')
    await see(notice('not yet what you have changed since')).toBeVisible()
    await stored('note').toBe('Ring')
    await save()
    await stored('note').toBe('Ring twice')
  })

  test('a link that is picked again and then removed is gone, in a long set too', async () => {
    await edit('orders', 1, 'Tags')
    await see(page.getByText('and more')).toBeVisible()
    await app.search('Tags', 'tag10', 'tag10')
    await app.button('Remove tag10').click()
    await see(page.getByText('To be removed: tag10')).toBeVisible()
    await save()
    expect(await sql.value('select min(tag_id) from order_tags')).toBe('11')
  })

  test('all conflicts in an order’s lines are one question, by title', async () => {
    await edit('orders', 2, 'Product')
    const line = (number) => page.getByRole('group', { name: `Line ${number}`, exact: true })
    await line(1).getByRole('combobox').fill('Mug')
    await line(2).getByRole('textbox', { name: 'Name' }).fill('Mine')
    await app.button('Remove Line 3').click()
    await sql.run(
      `update lines set product_id = 3, price = 9 where id = 1; delete from lines where id = 2; update lines set price = 7 where id = 3`,
    )
    await app.button('Save').dblclick()
    const questions = app.dialog.getByRole('radiogroup')
    await see(questions).toHaveText([
      /^Theirs.*Pot.*9\.00.*Yours.*Mug.*5\.00/,
      /^TheirsDeletedYoursNameMine/,
      /^TheirsPrice7\.00YoursDeleted/,
    ])
    for (const [name, side] of [
      ['First › Product, Price', 'Yours'],
      ['Second', 'Yours'],
      ['Third', 'Theirs'],
    ])
      await page.getByRole('radiogroup', { name }).getByLabel(side).check()
    await app.button('Save these choices').click()
    await see(page).not.toHaveURL(/edit/)
    expect(await sql.rows('select name, product_id, price from lines order by id')).toEqual([
      ['First', '2', '5.00'],
      ['Mine', '1', '5.00'],
      ['Third', '1', '7.00'],
    ])
  })

  test('an inline edit asks before a link leaves it, and its conflict lies on top', async () => {
    await app.goTo('People')
    await page.getByText('Bobbie').hover()
    await app.button('Change Name of Bobbie').click()
    await app.input('Name').fill('Roberta')
    await app.link('Home').click()
    await app.button('Keep editing').click()
    await sql.run(`update people set name = 'Robbie' where id = 3`)
    await app.button('Save').click()
    await app.dialog.getByLabel('Yours').check()
    await app.button('Save these choices').click()
    await expect.poll(() => sql.value('select name from people where id = 3')).toBe('Roberta')
  })

  test('a save waits for its files, a char(n) has no padding, and spaces are no name', async () => {
    await edit('people', 1, 'Name')
    await see(app.input('Code')).toHaveValue('ab')
    await app.input('Name').fill('  ')
    await page.keyboard.press('Enter')
    await see(app.input('Name')).toHaveAccessibleDescription('Name is required.')
    await app.input('Name').fill('Anne')

    const held = []
    await page.route('**/files/upload*', (route) => held.push(route))
    for (const [bytes, name] of [
      [RED, 'red.png'],
      [GREEN, 'green.png'],
    ])
      await page.locator('input[type=file]').last().setInputFiles(fileWith(bytes, name))
    await page.keyboard.press('ControlOrMeta+s')
    await expect.poll(() => held.length).toBe(1)
    await page.unroute('**/files/upload*')
    await see(page).not.toHaveURL(/edit/)
    expect(
      await sql.value(`select string_agg(filename, ' ' order by position) from backdesk.files`),
    ).toBe('red.png green.png')
  })

  test('a record’s activity follows its files, and an upload that fails after the user left is reported', async () => {
    const attach = (name) =>
      page.locator('input[type=file]').last().setInputFiles(fileWith(RED, name))
    await app.visit('/record?resource=people&key=2')
    const activity = page.getByRole('region', { name: 'Activity' })
    await see(activity).toContainText('The history holds no changes')
    await attach('first.png')
    await see(activity).toContainText('Edited')

    const held = []
    await page.route('**/files/upload*', (route) => held.push(route))
    await attach('late.png')
    await expect.poll(() => held.length).toBe(1)
    await app.goTo('Products')
    await sql.run(`update orders set person_id = null; update people set id = 4 where id = 2`)
    await page.unroute('**/files/upload*')
    await see(notice('late.png was not attached.')).toBeVisible()
    await notice('late.png').getByRole('button').click()
  })

  test('a setting’s conflict is the same question, and Discard then shows what is stored', async () => {
    await app.visit('/list?resource=site')
    await app.input('Size').fill('b2')
    await page.keyboard.press('ControlOrMeta+s')
    await expect
      .poll(() => sql.value(`select value from backdesk.settings where key = 'size'`))
      .toBe('"b2"')
    await app.input('Motto').fill('Mine')
    await sql.run(`insert into backdesk.settings (key, value) values ('motto', '"Theirs first"')`)
    await app.button('Save').dblclick()
    await see(app.dialog.getByRole('radiogroup')).toContainText(/Theirs first.*Mine/)
    await app.button('Back to the form').click()
    await app.button('Discard changes').click()
    await see(app.input('Motto')).toHaveValue('Theirs first')
  })

  test('a pasted column is a list of values', async () => {
    await app.goTo('People')
    await app.filter(['Name'], 'is any of', () =>
      app.input('Value').evaluate((input) => {
        const clipboardData = new DataTransfer()
        clipboardData.setData('text/plain', 'Anne\r\nBob\r\n')
        input.dispatchEvent(
          new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
        )
      }),
    )
    await app.count('2 people')
  })

  test('in German, a point groups thousands and a comma starts the decimals', async () => {
    await page.getByRole('navigation').getByRole('button').first().click()
    await page.getByRole('menuitem', { name: 'Deutsch' }).click()
    await see(page.locator('html')).toHaveAttribute('lang', 'de')
    await app.visit('/list?resource=orders')
    await app.button('Filter').click()
    await app.choose('Feld', 'Total')
    await app.choose('Vergleich', 'ist eines von')
    await app.input('Wert').fill('0,99')
    await app.button('Anwenden').click()
    await see(app.rows).toHaveText([/0,99/])

    await app.visit('/edit?resource=orders&key=2')
    await app.input('Total').fill('1.200')
    await see(app.input('Total')).toHaveAccessibleDescription('Gelesen als 1200.')
    await save()
    await stored('total', 2).toBe('1200.00')
  })
})
