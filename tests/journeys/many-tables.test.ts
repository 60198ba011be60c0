import { beforeAll, describe, expect, test } from 'vitest'
import { createDatabase } from '../support/database'
import { MANY_TABLES } from '../support/tenants'
import { oneHost, openWindow, see } from '../support/window'

describe.each(oneHost('browser'))('more tables than one reply has, in the $host', ({ host }) => {
  let app, db
  beforeAll(async () => {
    db = await createDatabase(MANY_TABLES)
    app = await openWindow(host, ['--url', db.url])
    await app.heading('Home')
  })

  test('a link opens a list with a column of a parent’s parent', async () => {
    await app.visit('/list?resource=zebras&column=name&column=account.region.name')
    await see(app.rows).toContainText([/Stripes.*North/])
  })

  test('a form keeps what was typed through a refresh, and saves', async () => {
    await app.visit('/edit?resource=zebras&key=1')
    await app.input('Name').fill('Spots')
    await db.sql.run('alter table zebras add column age int')
    await app.page.keyboard.press('Control+k')
    await app.page.keyboard.type('Refresh')
    await app.page.keyboard.press('Enter')
    await see(app.input('Age')).toBeVisible()
    await see(app.input('Name')).toHaveValue('Spots')
    await app.button('Save').click()
    await app.heading('Spots')
  })

  test('a filter can go through a relation whose table is not described yet', async () => {
    await app.visit('/list?resource=accounts')
    await app.page.reload()
    await app.filter(['Zebras', 'Name'], 'contains', 'Spo')
    await see(app.page.getByRole('main')).toContainText('Spo')
    await see(app.rows).toContainText(['Acme'])
  })

  test('Ctrl+K finds records in tables that have not been opened', async () => {
    await app.visit('/list?resource=archive.old_order_7')
    await app.page.reload()
    await app.heading('Old order 7')
    await app.page.keyboard.press('Control+k')
    await app.page.keyboard.type('Needle')
    await app.dialog.getByText('Needle', { exact: true }).click()
    await app.heading('Needle')
    expect(app.errors).toEqual([])
  })
})
