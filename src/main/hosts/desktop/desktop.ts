import { join } from 'node:path'
import { Command } from 'commander'
import { app, dialog, nativeTheme, session, shell } from 'electron'
import { t } from '@shared/language'
import { isLink } from '@shared/link'
import { messageOf, Refusal } from '@shared/refusal'
import { createApi } from '../../api/api'
import type { FileHost } from '../../features/attachments/deliver'
import type { Outside } from '../../features/sign-in/provider'
import type { Window } from '../../application/window'
import { homeFolder } from '../../platform/storage/home'
import { addLaunchOptions, type LaunchOptions, launchWindow } from '../launch-options'
import { APP_URL, declareAppScheme, serveAppScheme } from './app-protocol'
import { chromiumSend } from './chromium-send'
import { recoverFromCrashes } from './crashes'
import { serveIpc } from './ipc'
import { receiveLinks } from './links'
import { installContextMenu, installMenu } from './menu'
import { placementFile, placementOf } from './placement'
import { createWindow } from './window'

const OUTSIDE: Outside & FileHost = {
  /** Chromium's network stack follows the system's proxy and trusts the company's CAs, which Node's does not. */
  async fetch(url, init) {
    await app.whenReady()
    // A session that is not persistent keeps no answer in a cache on disk.
    return session
      .fromPartition('sign-in', { cache: false })
      .fetch(url, { ...init, credentials: 'omit' })
  },
  send: chromiumSend,
  chooseTarget: async (name) =>
    (await dialog.showSaveDialog({ defaultPath: join(app.getPath('downloads'), name) })).filePath ||
    undefined,
  async openFile(path) {
    const reason = await shell.openPath(path)
    if (reason) throw new Refusal('failed', reason)
  },
  open: (url) => void shell.openExternal(url).catch(() => undefined),
}

export function startDesktop(): void {
  // Chromium's own flags arrive mixed with ours.
  const command = addLaunchOptions(new Command()).allowUnknownOption().allowExcessArguments()
  const link = process.argv.find(isLink)
  app.setPath('userData', join(homeFolder(), 'chromium'))
  // Several windows may be open, each on its own database. A link goes to the first.
  if (!app.requestSingleInstanceLock() && link) return app.exit()
  // Whatever follows a link came with it, and must not pass for a flag.
  const args = link ? process.argv.slice(1, process.argv.indexOf(link)) : process.argv.slice(1)
  const first = launchWindow(
    { ...command.parse(args, { from: 'user' }).opts<LaunchOptions>(), link },
    OUTSIDE,
  )
  receiveLinks(first)
  declareAppScheme()
  app
    .whenReady()
    .then(() => showWindow(first))
    .catch((error: unknown) => {
      dialog.showErrorBox(t('Backdesk could not start'), messageOf(error))
      app.exit(1)
    })
}

async function showWindow(shown: Window): Promise<void> {
  const { application } = shown
  const applyTheme = async (): Promise<void> => {
    const { theme } = await application.preferences.read()
    nativeTheme.themeSource = theme === 'auto' ? 'system' : theme
  }
  await Promise.all([applyTheme(), application.useLanguage()])

  const placement = placementFile(application.home)
  const window = createWindow(await placement.read())
  let placementSaved: Promise<unknown> = Promise.resolve()
  let wasClosed = false
  window.on('close', () => {
    wasClosed = true
    const current = placementOf(window)
    placementSaved = placement.update(() => current).catch(() => undefined)
  })

  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void Promise.allSettled([placementSaved, shown.close()]).then(() => app.exit())
  })

  const api = createApi(shown)
  serveAppScheme(api)
  serveIpc(api, window)
  recoverFromCrashes(window, application.home)
  installContextMenu(window)
  installMenu(window)
  application.preferences.onChange = () =>
    void Promise.all([applyTheme(), application.useLanguage()]).then(() => installMenu(window))
  await window.loadURL(APP_URL).catch((error: unknown) => {
    // Closing the window ends the load too, and a message about that would keep the app from quitting.
    if (!wasClosed) throw error
  })
}
