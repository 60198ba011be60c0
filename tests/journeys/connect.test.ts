import { describe, expect, test } from 'vitest'
import { createDatabase, setup, urlOf } from '../support/database'
import { HOSTS, openWindow, see } from '../support/window'

const SCHEMA = `create table notes (id serial primary key, title text); insert into notes values (1, 'Hello')`

describe.each(HOSTS.filter(({ available }) => available))(
  'connecting in the $host host',
  ({ host }) => {
    test('from a pasted URL and a CA file to a saved profile', async () => {
      const db = await createDatabase(SCHEMA)
      const app = await openWindow(host)
      await app.page.getByRole('button', { name: /^Connect/ }).click()
      await app.button('Test').click()
      await see(app.input('User')).toHaveAccessibleDescription('Enter the user.')

      await app
        .input('Paste a URL')
        .fill(urlOf(db.name, { host: 'localhost', query: 'sslmode=verify-full' }))
      await see(app.input('Database')).toHaveValue(db.name)
      await app.button('Test').click()
      await see(app.dialog.getByRole('alert')).toContainText('TLS certificate is not trusted')
      await app.dialog
        .locator('input[type=file]')
        .setInputFiles({ name: 'ca.pem', mimeType: 'text/plain', buffer: Buffer.from(setup.ca) })
      await see(app.dialog.getByText('ca.pem')).toBeVisible()
      await app.button('Test').click()
      await see(app.dialog.getByRole('status')).toHaveText(
        /Connected to PostgreSQL 18\.\d+, with TLS\./,
      )

      await app.input('Profile name').fill('Work')
      await app.button('Save and connect').click()
      await app.goTo('Notes')
      await app.count('1 note')
      if (process.platform === 'linux')
        await see(app.page.getByText('The keychain is missing or locked')).toBeVisible()

      await app.page.getByRole('button', { name: /^Work/ }).click()
      await app.page.getByRole('menuitem', { name: 'Disconnect' }).click()
      await app.button('Edit Work').click()
      await see(app.input('Password')).toHaveValue('')
      await app.dialog.getByRole('checkbox').check()
      await app.choose('Environment', 'Staging')
      await app.button('Save and connect').click()
      await app.goTo('Notes')
      await see(app.page.getByText('This connection is read-only.')).toBeVisible()
      await see(app.page.getByRole('banner')).toHaveText('StagingRead-only')

      await app.page.keyboard.press('ControlOrMeta+Shift+D')
      await app.button('Remove Work').click()
      await app.button('Remove').click()
      await see(app.page.getByText('Saved profiles')).toBeHidden()
      expect(app.errors).toEqual([])
      await app.close()
    })

    test('a pasted URL is taken whole, or nothing runs', async () => {
      const db = await createDatabase(SCHEMA)
      const app = await openWindow(host)
      const paste = (query) =>
        app.input('Paste a URL').fill(`psql '${urlOf(db.name, { port: setup.directPort, query })}'`)
      await app.page.getByRole('button', { name: /^Connect/ }).click()
      await paste('sslmode=require&channel_binding=require')
      await see(app.dialog.getByText('Also applies: channel_binding=require')).toBeVisible()
      await app.button('Test').click()
      await see(app.dialog.getByRole('status')).toContainText('with TLS')
      for (const [query, problem] of [
        ['sslMode=verify-full', /Did you mean sslmode/],
        ['service=shop', /For service/],
        ['sslmode=require&sslrootcert=ca.pem&channel_binding=require', /names a CA file/],
      ]) {
        await paste(query)
        await app.button('Test').click()
        await see(app.input('Paste a URL')).toHaveAccessibleDescription(problem)
        await see(app.dialog.getByRole('alert').last()).toHaveText(
          /Correct the pasted URL|Choose that file/,
        )
        await see(app.dialog.getByText('Connected to')).toBeHidden()
      }
      await app.close()
    })

    test('a failure at launch is shown, and a profile with no password asks for it', async () => {
      const db = await createDatabase(SCHEMA)
      const app = await openWindow(host, ['--url', urlOf('nope'), '--read-only'])
      await see(app.page.getByRole('alert')).toHaveText('The server has no database named "nope".')

      await app.page.getByRole('button', { name: /^Connect/ }).click()
      for (const [label, text] of Object.entries({
        Host: '127.0.0.1',
        Port: String(setup.port),
        Database: db.name,
        User: 'postgres',
      })) {
        await app.input(label).fill(text)
      }
      await app.button('Save').click()
      await app.page.getByRole('button', { name: new RegExp(`^${db.name} on`) }).click()
      await app.dialog.getByRole('checkbox').uncheck()
      await app.input('Password').fill('wrong')
      await app.button('Connect').click()
      await see(app.dialog).toContainText('The password for postgres is wrong')
      await app.input('Password').fill(setup.password)
      await app.button('Connect').click()

      await app.goTo('Notes')
      await see(app.link('New note')).toBeHidden()
      await app.link('Open Hello').click()
      await see(app.value('Title')).toHaveText('Hello')
      await see(app.link('Edit').or(app.button('Delete'))).toHaveCount(0)
      await app.close()
    })
  },
)
