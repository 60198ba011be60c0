import { describe, expect, onTestFinished, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { createDatabase } from '../support/database'
import { MEMBERS } from '../support/members'
import { oneHost, openWindow, see } from '../support/window'

const MORE = Array.from(
  { length: 24 },
  (_, n) => `create table ${n < 12 ? 'blog' : 'shop'}_part${n} (id int primary key);`,
)

describe.each(oneHost('browser'))(
  'an application with no workspace in the $host host',
  ({ host }) => {
    test('has a grouped menu, and pages that fold what is rarely wanted', async () => {
      const { url, sql } = await createDatabase(`${MEMBERS} ${MORE.join('')}`)
      const app = await openWindow(host, ['--url', url])
      onTestFinished(app.close)
      const { page } = app
      await app.heading('Home')
      const menu = page.getByRole('navigation')
      await see(menu.getByRole('group', { name: 'Main' }).getByRole('link')).toHaveText([
        'Members',
        'Teams',
      ])
      await menu.getByRole('button', { name: 'Shop' }).click()
      await see(menu.getByRole('group', { name: 'Shop' }).getByRole('link')).toHaveCount(12)

      await app.visit('/record?resource=members&key=2')
      await app.heading('Member 2')
      await see(app.value('Fax')).toHaveText('555-0100')
      expect((await page.locator('dt').allInnerTexts()).slice(0, 3)).toEqual([
        'ID',
        'Name',
        'Status',
      ])
      await see(app.value('Sign in count')).toHaveCount(0)
      await app.button('7 more fields').press('Enter')
      await see(app.value('Sign in count')).toHaveText('0')
      expect(await violationsInBothThemes(page, page.getByRole('main'))).toEqual([])

      await app.visit('/edit?resource=members&key=1')
      await see(app.input('Name')).toBeFocused()
      await see(page.getByText('If the application adds a pepper')).toBeVisible()
      const fold = app.button('8 more fields')
      await fold.click()
      await app.input('Sign in count').fill('99999999999')
      await fold.click()
      await page.keyboard.press('ControlOrMeta+s')
      await see(page.getByText(/Sign in count must be between/)).toBeVisible()
      await see(app.input('Sign in count')).toBeFocused()
      await app.input('Sign in count').fill('5')
      await page.keyboard.press('ControlOrMeta+s')
      await expect.poll(() => sql.value('select sign_in_count from members where id = 1')).toBe('5')
    })
  },
)
