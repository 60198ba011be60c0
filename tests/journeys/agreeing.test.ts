import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { workspaceFile } from '../support/database'
import { GREEN, RED } from '../support/files'
import { migrated, SHOP } from '../support/shop'
import { fileWith } from '../support/transfer'
import { oneHost, openWindow, see } from '../support/window'

const AUDITED = `${SHOP}; create table audits (line text);
  create function audit() returns trigger language plpgsql as $$begin insert into audits values (new.name); return null; end$$;
  create trigger audit after update on staff for each row execute function audit()`
const WORKSPACE = `
resources:
  customers: { fields: { photo: { attachment: true } } }
  orders:
    fields: { total: { readonly: true } }
    actions:
      label: { label: Label it, input: { note: {}, carrier: {} } }`

describe.each(oneHost('browser'))('a write says what it does in the $host host', ({ host }) => {
  let app, page, sql
  const dialog = (name) => page.getByRole('dialog', { name })
  const question = () => dialog('This does more than you were shown')
  const notice = (text) => page.locator('.mantine-Notification-root').filter({ hasText: text })
  async function checkAccess(name) {
    if (host === 'browser')
      expect(await violationsInBothThemes(page, page.locator('html')), name).toEqual([])
  }
  beforeAll(async () => {
    const db = await migrated(AUDITED)
    app = await openWindow(host, ['--url', db.url, '--workspace', workspaceFile(WORKSPACE)])
    ;[page, sql] = [app.page, db.sql]
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  test('a delete asks again when children have come since its preview', async () => {
    await app.visit('/record?resource=orders&key=2')
    await app.button('Delete').click()
    await see(app.dialog).toContainText('Nothing else depends on it')
    await sql.run(`insert into lines (order_id, item) values (2, 'Late')`)
    await app.button('Delete order').click()
    await see(question()).toContainText('Also deletes 1 line')
    // The second half of a slow double click.
    await app.button('Go ahead').hover()
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    await checkAccess('agreement')
    await page.keyboard.press('Escape')
    await see(app.dialog).toHaveCount(1)
    await see(app.dialog).toContainText('Also deletes 1 line')
    expect(await sql.value('select count(*) from orders')).toBe('4')
    await app.button('Delete order').click()
    await see(notice('Deleted B.')).toBeVisible()
  })

  test('what a trigger writes is asked about once, and its undo is no plain success', async () => {
    async function rename(name) {
      await app.visit('/edit?resource=staff&key=1')
      await app.input('Name').fill(name)
      await app.input('Name').press('Enter')
    }
    await rename('Patty')
    await see(question()).toContainText('also adds 1 audit')
    await checkAccess('trigger')
    await app.button('Go ahead').click()
    await app.heading('Patty')
    await rename('Patricia')
    await app.button('Undo', notice('Patricia')).click()
    await see(notice('Undone only in part.')).toContainText('1 audit')
    await checkAccess('partly')
    await notice('Undone only in part.').getByRole('button').click()
  })

  test('a batch shows a sample of before and after, and its entry says how many it holds', async () => {
    await app.goTo('Customers')
    await page.locator('thead').getByRole('checkbox').check()
    await app.button('Edit', page.getByRole('toolbar')).click()
    await app.choose('Fields to change', 'Country')
    await app.input('Country').fill('Chile')
    await see(page.getByRole('region', { name: 'Before and after' })).toContainText(
      /Ann.*Canada.*Chile/,
    )
    await checkAccess('sample')
    expect(await sql.value(`select count(*) from customers where country = 'Chile'`)).toBe('0')
    await app.dialog.locator('[type=submit]').click()
    await see(app.dialog).toHaveCount(0)
    await app.goTo('History')
    await see(page.getByRole('main')).toContainText('3 records')
    await checkAccess('history')
  })

  test('an action leaves a colleague’s change to a field that the user did not touch', async () => {
    await sql.run(`update orders set note = 'old', carrier = 'Post' where id = 1`)
    await app.visit('/record?resource=orders&key=1')
    await app.button('Label it').click()
    await see(app.input('Carrier')).toHaveValue('Post')
    await sql.run(`update orders set carrier = 'Courier', note = 'theirs' where id = 1`)
    await app.input('Note').fill('mine')
    await app.button('Label it', app.dialog).click()
    await see(page.getByRole('radiogroup')).toHaveText('TheirstheirsYoursmine')
    await page.getByLabel('Yours').check()
    await app.button('Save these choices').click()
    await see(app.dialog).toHaveCount(0)
    expect(await sql.rows('select note, carrier from orders where id = 1')).toEqual([
      ['mine', 'Courier'],
    ])
  })

  test('replacing a file asks first', async () => {
    const choose = (bytes, name) =>
      page.locator('input[type=file]').first().setInputFiles(fileWith(bytes, name))
    const stored = () => sql.value("select string_agg(filename, ',') from backdesk.files")
    await app.visit('/record?resource=customers&key=1')
    await app.heading('Ann')
    await choose(RED, 'red.png')
    await expect.poll(stored).toBe('red.png')
    await see(app.button('Replace red.png')).toBeVisible()
    await see(page.getByRole('progressbar')).toHaveCount(0)
    await choose(GREEN, 'green.png')
    await see(dialog('Replace red.png?')).toContainText('This cannot be undone.')
    await app.button('Replace', app.dialog).click()
    await expect.poll(stored).toBe('green.png')
  })

  test('an import says which column it cannot take, and restoring takes it', async () => {
    await app.goTo('Orders')
    await app.button('Import').click()
    await app.dialog
      .locator('input[type=file]')
      .setInputFiles(fileWith('id,reference,customer_id,total\n9,Z,1,70'))
    await see(app.dialog).toContainText('Total is read-only.')
    await checkAccess('mapping')
    await page.getByLabel('Restore an export as it was').check()
    await see(app.dialog).not.toContainText('Total is read-only.')
    await app.button('Try it').click()
    await app.dialog.getByRole('button', { name: /^Import/ }).click()
    await expect.poll(() => sql.value('select total from orders where id = 9')).toBe('70.00')
  })
})
