import { beforeAll, describe, expect, test } from 'vitest'
import { createDatabase } from '../support/database'
import { oneHost, openWindow, see, violationsOn } from '../support/window'

const tenant = (name) => `create schema ${name};
  create table ${name}.customers (id serial primary key, name text, plan_id int references plans);
  create table ${name}.orders (id serial primary key, customer_id int references ${name}.customers, note text);
  insert into ${name}.customers (name, plan_id) values ('Ada of ${name}', 1);
  insert into ${name}.orders (customer_id, note) values (1, 'For ${name}');`

describe.each(oneHost('browser'))('tenants, in the $host', ({ host }) => {
  let app, db
  const bar = () => app.page.getByRole('region', { name: 'Current tenant' })
  beforeAll(async () => {
    db = await createDatabase(`create table plans (id serial primary key, name text);
      insert into plans (name) values ('Gold'); ${['acme', 'globex'].map(tenant).join('')}`)
    app = await openWindow(host, ['--url', db.url])
  })

  test('one is shown at a time, a switch keeps the table, and it is remembered', async () => {
    await see(bar()).toHaveText('Tenant: acme')
    await see(app.link('Customers', app.page.getByRole('navigation'))).toHaveCount(1)
    await app.visit('/record?resource=acme.customers&key=1')
    await app.heading('Ada of acme')
    await app.search('Tenant', 'glo', 'globex')
    await app.heading('Customers')
    await see(app.rows).toContainText(['Ada of globex'])
    await see(bar()).toHaveText('Tenant: globex')
    expect(await violationsOn(app.page)).toEqual([])

    await app.visit('/')
    await app.page.reload()
    await see(bar()).toHaveText('Tenant: globex')
  })

  test('Ctrl+K finds only the current tenant’s records', async () => {
    await app.page.keyboard.press('Control+k')
    await app.page.keyboard.type('Ada of')
    await see(app.dialog.getByText('Ada of globex').first()).toBeVisible()
    await see(app.dialog.getByText('Ada of acme')).toHaveCount(0)
    await app.page.keyboard.press('Escape')
  })

  test('a shared record says whose each related table is', async () => {
    await app.visit('/record?resource=plans&key=1')
    await see(bar()).toHaveText('Outside the tenants: public')
    await see(app.page.getByRole('main')).toContainText('Customers (acme)')
  })

  test('a link brings its tenant, and a form with changes keeps it', async () => {
    await app.visit('/edit?resource=acme.orders&key=1')
    await see(bar()).toHaveText('Tenant: acme')
    await app.input('Note').fill('Changed')
    await app.choose('Tenant', 'globex')
    await app.button('Keep editing').click()
    await see(app.input('Tenant')).toHaveValue('acme')
    await see(bar()).toHaveText('Tenant: acme')
    await app.button('Save').click()
    await see.poll(() => db.sql.value('select note from acme.orders')).toBe('Changed')
    expect(await db.sql.value('select note from globex.orders')).toBe('For globex')
    expect(app.errors).toEqual([])
  })
})
