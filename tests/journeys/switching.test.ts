import { expect, test } from 'vitest'
import { setup } from '../support/database'
import { migrated } from '../support/shop'
import { homeWith, profileOf } from '../support/sign-in'
import { oneHost, openWindow, see } from '../support/window'

const NOTES = `create table notes (id serial primary key, title text); insert into notes (title) values ('First')`

/** A window on the first of two databases that look alike. */
async function twins(host) {
  const [alpha, beta] = [await migrated(NOTES), await migrated(NOTES)]
  const home = homeWith(profileOf(alpha, { name: 'Alpha' }), profileOf(beta, { name: 'Beta' }))
  const app = await openWindow(host, ['--profile', 'Alpha'], { home })
  await app.goTo('Notes')
  return { app, beta }
}

async function switchToBeta(page) {
  await page.getByRole('button', { name: /^Alpha/ }).click()
  await page.getByRole('menuitem', { name: 'Disconnect' }).click()
  await page.getByRole('button', { name: /^Beta/ }).click()
  await see(page.getByRole('navigation').getByRole('button', { name: /^Beta/ })).toBeVisible()
}

test.each(oneHost('desktop'))(
  'an offer to undo ends with its database in the $host',
  async ({ host }) => {
    const { app, beta } = await twins(host)
    await (await beta.open()).update('notes', ['1'], { title: 'A colleague’s work' })
    await app.visit('/edit?resource=notes&key=1')
    await app.input('Title').fill('A slip')
    // Holds the notice open, however long the switch takes.
    await app.page.evaluate(() => {
      const later = setTimeout
      window.setTimeout = (work, delay, ...rest) =>
        later(work, delay === 8000 ? 1e6 : delay, ...rest)
    })
    await app.button('Save').click()
    await see(app.button('Undo')).toBeVisible()

    await switchToBeta(app.page)
    await app.page.keyboard.press('ControlOrMeta+Z')
    await see(app.button('Undo')).toHaveCount(0)
    await app.goTo('Notes')
    expect(await beta.sql.value('select title from notes')).toBe('A colleague’s work')
    await app.close()
  },
)

test.runIf(setup.browser)(
  'a form does not save into a database that another tab has opened',
  async () => {
    const { app, beta } = await twins('browser')
    await app.visit('/new?resource=notes')
    await app.input('Title').fill('For Alpha')
    const [other] = await Promise.all([
      app.page.waitForEvent('popup'),
      app.page.evaluate(() => void window.open('/')),
    ])
    await switchToBeta(other)

    await app.button('Save').click()
    await see(app.page.getByRole('alert')).toContainText(
      'The database of this page has been closed',
    )
    await see(app.input('Title')).toHaveValue('For Alpha')
    expect(await beta.sql.rows('select title from notes')).toEqual([['First']])
    await app.close()
  },
)
