import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { blog } from '../support/blog'
import { workspaceFile } from '../support/database'
import { listAddress } from '../support/totals'
import { oneHost, openWindow, see } from '../support/window'

const WORKSPACE = `
resources:
  posts:
    softDelete: deleted_at
    list: { columns: [title, user, comments_count, fee_cents], sort: id }
    fields:
      fee_cents: { type: money, currency: EUR, divideBy: 100 }
      comments: { dependent: destroy }
  comments:
    softDelete: discarded_at
    fields: { post: { counterCache: true } }`

describe.each(oneHost('browser'))('what models do, in the $host host', ({ host }) => {
  let app, page, column
  beforeAll(async () => {
    const made = await blog()
    column = made.column
    app = await openWindow(host, ['--url', made.db.url, '--workspace', workspaceFile(WORKSPACE)])
    page = app.page
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  const tab = (name) => page.getByRole('tab', { name })
  const fees = () => page.locator('tbody [data-column="fee_cents"]')
  const stored = (name, table) => expect.poll(() => column(name, table), { timeout: 20_000 })

  test('a record is deleted with its comments, found under Deleted, and restored', async () => {
    await app.visit('/record?resource=posts&key=1')
    await app.button('Delete').click()
    await see(app.dialog).toContainText('Also deletes 2 comments')
    await see(app.dialog).toContainText('It is kept under Deleted, where it can be restored.')
    await app.button('Delete post').click()
    await see(app.rows).toHaveCount(2)
    await tab('Deleted 1').click()
    await see(app.link('Open First, which is deleted')).toBeVisible()
    expect(await violationsInBothThemes(page, page.locator('body'))).toEqual([])
    await app.link('Open First, which is deleted').click()
    await see(page.locator('header').getByText('Deleted', { exact: true })).toBeVisible()
    await see(app.link('Edit').or(app.button('Delete'))).toHaveCount(0)
    await app.button('Restore').click()
    await see(app.value('Comments count')).toHaveText('2')
    await see(app.link('Edit')).toBeVisible()
  })

  test('ticked records are restored together', async () => {
    await app.goTo('Posts')
    async function runOnTwo(label) {
      for (const index of [0, 1]) await app.rows.nth(index).getByRole('checkbox').check()
      await app.button(label, page.getByRole('toolbar', { name: 'Selected records' })).click()
      await see(app.dialog).toContainText('2 posts')
      await app.button(label, app.dialog).click()
    }
    await runOnTwo('Delete')
    await tab('Deleted 2').click()
    await see(app.rows).toHaveCount(2)
    await runOnTwo('Restore')
    await see(tab('All 3')).toBeVisible()
    expect(await column('comments_count', 'posts')).toBe('2 1 0')
  })

  test('cents are shown, totalled, filtered and typed as amounts', async () => {
    await app.visit(listAddress('posts', { totals: [{ aggregate: 'sum', path: 'fee_cents' }] }))
    await see(fees()).toHaveText(['€12.50', '€0.05', '—'])
    await see(page.locator('tfoot')).toContainText('€12.55')

    await app.button('Edit cells').click()
    await fees().nth(1).click()
    await page.keyboard.type('19.99')
    await page.keyboard.press('Enter')
    await see(fees().nth(1)).toContainText('19.99')
    await page.keyboard.press('Control+s')
    await app.button('Save', app.dialog).click()
    await stored('fee_cents', 'posts').toBe('1250 1999 ')

    await app.filter(['Fee'], 'is more than', '12.5')
    await see(fees()).toHaveText(['€19.99'])

    await app.visit('/edit?resource=posts&key=1')
    await see(app.input('Fee')).toHaveValue('12.50')
    await app.input('Fee').fill('7.125')
    await app.button('Save').click()
    await see(page.getByText('Fee can have at most 2 decimal places.')).toBeVisible()
    await app.input('Fee').fill('7.1')
    await app.button('Save').click()
    await see(app.value('Fee')).toContainText('€7.10')
    expect(await column('fee_cents', 'posts')).toBe('710 1999 ')
  })
})
