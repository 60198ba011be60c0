import { join } from 'node:path'
import { Command } from 'commander'
import { app, dialog, nativeTheme, session, shell } from 'electron'
import { t } from '@shared/language'
import { messageOf } from '@shared/refusal'
import { createApi } from '../../api/api'
import type { Outside } from '../../auth/provider'
import type { Desk } from '../../desk/desk'
import { addLaunchOptions, launchDesk, type LaunchOptions } from '../launch-options'
import { APP_URL, declareAppScheme, serveAppScheme } from './app-protocol'
import { serveIpc } from './ipc'
import { installContextMenu, installMenu } from './menu'
import { placementFile, placementOf } from './placement'
import { createWindow } from './window'

/** Chromium's network stack follows the system's proxy and trusts the company's CAs, which Node's does not. */
const OUTSIDE: Outside = {
  async fetch(url, init) {
    await app.whenReady()
    // A session that is not persistent keeps no answer in a cache on disk.
    return session
      .fromPartition('sign-in', { cache: false })
      .fetch(url, { ...init, credentials: 'omit' })
  },
  open: (url) => void shell.openExternal(url).catch(() => undefined),
}

export function startDesktop(): void {
  // Chromium's own flags arrive mixed with ours.
  const command = addLaunchOptions(new Command()).allowUnknownOption().allowExcessArguments()
  const desk = launchDesk(
    command.parse(process.argv.slice(1), { from: 'user' }).opts<LaunchOptions>(),
    OUTSIDE,
  )

  app.setPath('userData', join(desk.home, 'chromium'))
  declareAppScheme()
  app
    .whenReady()
    .then(() => openWindow(desk))
    .catch((error: unknown) => {
      dialog.showErrorBox(t('Backdesk could not start'), messageOf(error))
      app.exit(1)
    })
}

async function openWindow(desk: Desk): Promise<void> {
  const applyTheme = async (): Promise<void> => {
    const { theme } = await desk.preferences.read()
    nativeTheme.themeSource = theme === 'auto' ? 'system' : theme
  }
  await Promise.all([applyTheme(), desk.useLanguage()])

  const placement = placementFile(desk.home)
  const window = createWindow(await placement.read())
  let placementSaved: Promise<unknown> = Promise.resolve()
  window.on('close', () => {
    const current = placementOf(window)
    placementSaved = placement.update(() => current).catch(() => undefined)
  })

  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void Promise.allSettled([placementSaved, desk.close()]).then(() => app.exit())
  })

  serveAppScheme()
  serveIpc(createApi(desk), window)
  installContextMenu(window)
  installMenu(window)
  desk.preferences.onChange = () =>
    void Promise.all([applyTheme(), desk.useLanguage()]).then(() => installMenu(window))
  await window.loadURL(APP_URL)
}
