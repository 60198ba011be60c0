import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { createDatabase } from '../support/database'
import { homeWith, profileOf } from '../support/sign-in'
import { oneHost, openWindow, see } from '../support/window'

describe.each(oneHost('browser'))('heavy reads on production in the $host host', ({ host }) => {
  let db, app, page
  beforeAll(async () => {
    db = await createDatabase(`
      create table parcels (id int primary key, name text not null, weight int) with (autovacuum_enabled = off);
      insert into parcels select n, 'Parcel ' || n + 1, n % 977 from generate_series(1, 30000) n;
      create table scans (id int primary key, parcel_id int references parcels);
      insert into scans values (1, 1);
      analyze;
      update pg_class set reltuples = 5e6 where relname = 'parcels'`)
    const home = homeWith(profileOf(db, { name: 'Live', environment: 'production' }))
    app = await openWindow(host, ['--profile', 'Live'], { home })
    page = app.page
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  const anyway = () => app.button('Read them anyway')

  test('a sort with no index asks once, and then pages', async () => {
    await app.goTo('Parcels')
    await app.button('Weight').click()
    await see(page.getByRole('alert')).toContainText('would read about 5 million rows')
    expect(await violationsInBothThemes(page, page.locator('body'))).toEqual([])
    await anyway().click()
    await see(app.rows).toHaveCount(25)
    await app.button('Next page').click()
    await see(page.getByText(/^26–50/)).toBeVisible()
  })

  test.runIf(host === 'browser')(
    'the next page and the record under the pointer are there before the click',
    async () => {
      const answered = (name) =>
        page.waitForResponse((reply) =>
          new RegExp(`${name}.*"ahead"`).test(reply.request().postData() ?? ''),
        )
      await Promise.all([
        answered('records.list'),
        app.visit('/list?resource=parcels&ascending=id'),
      ])
      const waiting = []
      await page.route('**/*', (route) =>
        /"records\.(list|show)"(?!.*"ahead")/.test(route.request().postData() ?? '')
          ? waiting.push(route)
          : route.continue(),
      )
      await app.button('Next page').click()
      await see(app.rows.first()).toContainText('Parcel 27')
      await Promise.all([answered('records.show'), app.rows.first().hover()])
      await app.rows.first().click()
      await app.heading('Parcel 27')
      await Promise.allSettled(waiting.map((route) => route.continue()))
      await page.unrouteAll({ behavior: 'ignoreErrors' })
    },
  )

  test('an exact hit shows before the rest is searched, and stays first', async () => {
    await app.visit('/list?resource=parcels&search=12345')
    await see(page.getByRole('alert')).toContainText('The other records were not searched')
    expect(await app.column('Name')).toEqual(['Parcel 12346'])
    await anyway().click()
    await expect.poll(() => app.column('Name')).toEqual(['Parcel 12346', 'Parcel 12345'])

    await app.visit('/list?resource=parcels&search=2345')
    await anyway().click()
    await see(app.rows).toHaveCount(14)
    expect((await app.column('Name')).slice(0, 2)).toEqual(['Parcel 2346', 'Parcel 23459'])
  })

  test('a select and Ctrl+K show it too', async () => {
    await app.visit('/list?resource=scans')
    await app.filter(['Parcel'], 'is', async () => {
      await app.input('Value').fill('777')
      await see(page.getByRole('option', { name: 'Read them anyway' })).toBeVisible()
      await app.option('Parcel 778').click()
    })
    await see(page.getByText('No scans match')).toBeVisible()

    await page.keyboard.press('ControlOrMeta+k')
    await page.keyboard.type('777')
    await see(app.dialog.getByText('Parcel 778')).toBeVisible()
    await see(app.dialog.getByText('Search parcels')).toBeVisible()
  })
})
