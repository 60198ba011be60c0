import { test } from 'vitest'
import { migrated } from '../support/shop'
import { oneHost, openWindow, see } from '../support/window'

test.each(oneHost('browser'))(
  'an administrator erases a record’s old values from its page, in the $host',
  async ({ host }) => {
    const db = await migrated()
    await (await db.open()).update('customers', ['2'], { name: 'Bob', phone: '555' })
    const app = await openWindow(host, ['--url', db.url])
    await app.visit('/record?resource=customers&key=2')
    const activity = app.page.getByRole('region', { name: 'Activity' })
    await activity.scrollIntoViewIfNeeded()
    await see(activity).toContainText('555')
    await app.button('Erase old values').click()
    await see(app.dialog).toContainText('1 entry loses')
    await app.dialog.getByLabel('Reason').fill('He asked')
    await app.button('Erase', app.dialog).click()
    await see(activity).toContainText(/Erased old values.*He asked.*erased.*cannot be undone/)
    await see(activity).not.toContainText('555')
    await see(app.button('Undo #1')).toHaveCount(0)
    await app.close()
  },
)
