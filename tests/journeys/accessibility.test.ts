import { expect, test } from 'vitest'
import { setup } from '../support/database'
import { openWindow, see, violationsOn } from '../support/window'

test.runIf(setup.browser).each(['light', 'dark'])(
  'axe finds nothing serious in the %s theme',
  async (colorScheme) => {
    const app = await openWindow('browser')
    const { page } = app
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await see(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme)

    const found = []
    async function check(screen, ready) {
      await see(ready).toBeVisible()
      found.push(...(await violationsOn(page)).map((violation) => `${screen}: ${violation}`))
    }

    await check('welcome', page.getByText('Try the demo'))
    await page.getByRole('button', { name: /^Connect/ }).click()
    await check('connect', app.input('Host'))
    await page.keyboard.press('Escape')
    await page.getByText('Try the demo').click()
    await check('home', app.link('Home'))
    await app.goTo('Products')
    await app.filter(['Price'], 'is more than', '20')
    await check('list', app.button('Clear'))
    await app.visit('/record?resource=products&key=1')
    await check('record', page.getByRole('region', { name: 'Posts' }).getByRole('article'))
    await app.button('Delete').click()
    await check('delete', app.button('OK'))
    await app.button('OK').click()
    await app.link('Edit').click()
    await app.input('Name').fill('')
    await app.button('Save').click()
    await check('form', page.getByText('Name is required.'))

    await app.button('Cancel').click()
    await app.button('Discard changes').click()
    await app.goTo('Orders')
    await check('table', app.rows.first())
    await app.visit('/edit?resource=orders&key=1')
    await check('nested form', app.button('Add order line'))

    expect(found).toEqual([])
    await app.close()
  },
)
