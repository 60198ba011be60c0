import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { demoServer, ROOT, start } from '../support/command'
import { atEnd, createDatabase, scratchFolder, setup } from '../support/database'
import { displayEnvironment, openWindow, see } from '../support/window'

describe.runIf(setup.desktop)('the desktop host', () => {
  let app
  beforeAll(async () => {
    const db =
      await createDatabase(`create table sites (id serial primary key, name text, url text);
      insert into sites (name, url) values ('Good', 'https://example.com/a'), ('Bad', 'javascript:alert(1)')`)
    app = await openWindow('desktop', ['--url', db.url])
    await app.heading('Home')
  })
  const menu = (id) =>
    app.electron.evaluate(
      ({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(),
      id,
    )

  test('the page has the bridge and no Node, and runs no script but its own', async () => {
    const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    )
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    })
    const found = await app.page.evaluate(() => {
      document.body.append(
        Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }),
      )
      return [
        typeof window.require,
        typeof window.process,
        typeof window.injected,
        Object.keys(window.backdesk),
      ]
    })
    expect(found).toEqual(['undefined', 'undefined', 'undefined', ['call', 'cancel', 'onCommand']])
  })

  test('another window with the same page and preload gets no answer', async () => {
    const answer = await app.electron.evaluate(
      async ({ BrowserWindow }, preload) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } })
        await other.loadURL('app://backdesk/')
        const call = `backdesk.call(1, '{"name":"app.status","input":{}}').catch((error) => error.message)`
        return other.webContents.executeJavaScript(call).finally(() => other.destroy())
      },
      join(ROOT, 'out/preload/index.js'),
    )
    expect(answer).toContain('answers only its own window')
  })

  test('only a web link leaves the window, and it goes to the system', async () => {
    await app.electron.evaluate(({ shell }) => {
      globalThis.opened = []
      shell.openExternal = async (url) => globalThis.opened.push(url)
    })
    await app.visit('/record?resource=sites&key=2')
    await see(app.value('URL')).toHaveText('javascript:alert(1)')
    await see(app.value('URL').getByRole('link')).toHaveCount(0)
    await app.page.evaluate(() => void window.open('file:///nonexistent'))

    await app.visit('/record?resource=sites&key=1')
    await app.link('https://example.com/a').click()
    await expect
      .poll(() => app.electron.evaluate(() => globalThis.opened))
      .toEqual(['https://example.com/a'])
  })

  test('the native menu drives the page', async () => {
    await app.goTo('Sites')
    await menu('new')
    await app.heading('New site')
    await app.input('Name').fill('By menu')
    await menu('save')
    await app.heading('By menu')
    await menu('back')
    await app.heading('Sites')
    await menu('shortcuts')
    await see(app.dialog).toContainText('Search this list')
    await app.page.keyboard.press('Escape')
  })

  test('closing the window with unsaved changes asks first', async () => {
    await app.visit('/edit?resource=sites&key=1')
    await app.input('Name').click()
    await app.input('Name').fill('Unsaved')
    await see(app.page.getByText('Unsaved changes')).toBeVisible()
    const question = await app.electron.evaluate(
      ({ BrowserWindow, dialog }) =>
        new Promise((resolve) => {
          const discard = dialog.showMessageBoxSync
          dialog.showMessageBoxSync = (_, { message }) => {
            dialog.showMessageBoxSync = discard
            resolve(message)
            return 0
          }
          BrowserWindow.getAllWindows()[0].close()
        }),
    )
    expect(question).toBe('Close without saving?')
    await app.button('Save').click()
    await app.heading('Unsaved')
  })

  test('the page cannot navigate away', async () => {
    const wasStopped = await app.electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0]
      void webContents.executeJavaScript(`location.href = 'app://elsewhere/'`)
      return new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      )
    })
    expect(wasStopped).toBe(true)
    await app.close()
  })

  test('the window and its theme are remembered, and the demo stops with it', async () => {
    const bounds = { x: 40, y: 60, width: 1000, height: 700 }
    const first = await openWindow('desktop', ['--demo'])
    await first.heading('Home')
    await first.electron.evaluate(
      ({ BrowserWindow }, wanted) => BrowserWindow.getAllWindows()[0].setBounds(wanted),
      bounds,
    )
    await first.page.getByRole('button', { name: 'Demo shop' }).click()
    await first.page.getByRole('menuitem', { name: 'Dark' }).click()
    await see(first.page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark')
    expect(demoServer(first.home)).toBeDefined()
    await first.close()
    expect(demoServer(first.home)).toBeUndefined()

    const second = await openWindow('desktop', [], { home: first.home })
    await see(second.page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark')
    const state = await second.electron.evaluate(({ BrowserWindow, nativeTheme }) => [
      BrowserWindow.getAllWindows()[0].getBounds(),
      nativeTheme.themeSource,
    ])
    expect(state).toEqual([bounds, 'dark'])
    await second.close()
  })

  test('the backdesk command opens the window itself', async () => {
    const home = scratchFolder()
    const command = start(['--demo'], {
      BACKDESK_HOME: home,
      ELECTRON_EXEC_PATH: setup.desktop.path,
      ...(await displayEnvironment()),
    })
    await expect.poll(() => demoServer(home)?.isReady).toBe(true)
    expect([await command.stop(), command.stderr()]).toEqual([0, ''])
    await expect.poll(() => demoServer(home)).toBeUndefined()
  })
})

test.runIf(setup.desktop)('closing the window while it loads is no failure to start', async () => {
  const child = spawn(
    setup.desktop.path,
    ['--no-sandbox', join(ROOT, 'tests/support/close-early.cjs')],
    {
      env: { ...process.env, ...(await displayEnvironment()), BACKDESK_HOME: scratchFolder() },
      stdio: 'ignore',
    },
  )
  atEnd(() => child.kill('SIGKILL'))
  expect(await once(child, 'exit')).toEqual([0, null])
})
