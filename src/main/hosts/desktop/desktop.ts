import { join } from 'node:path'
import { Command } from 'commander'
import { app, dialog, nativeTheme } from 'electron'
import type { Theme } from '@shared/preferences'
import { messageOf } from '@shared/refusal'
import { createApi } from '../../api/api'
import type { Desk } from '../../desk/desk'
import { addLaunchOptions, launchDesk, type LaunchOptions } from '../launch-options'
import { APP_URL, declareAppScheme, serveAppScheme } from './app-protocol'
import { serveIpc } from './ipc'
import { installMenu } from './menu'
import { placementFile, placementOf } from './placement'
import { createWindow } from './window'

export function startDesktop(): void {
  // Chromium's own flags arrive mixed with ours.
  const command = addLaunchOptions(new Command()).allowUnknownOption().allowExcessArguments()
  const desk = launchDesk(
    command.parse(process.argv.slice(1), { from: 'user' }).opts<LaunchOptions>(),
  )

  app.setPath('userData', join(desk.home, 'chromium'))
  declareAppScheme()
  app
    .whenReady()
    .then(() => openWindow(desk))
    .catch((error: unknown) => {
      dialog.showErrorBox('Backdesk could not start', messageOf(error))
      app.exit(1)
    })
}

async function openWindow(desk: Desk): Promise<void> {
  const applyTheme = (theme: Theme): void => {
    nativeTheme.themeSource = theme === 'auto' ? 'system' : theme
  }
  applyTheme(await desk.preferences.theme())
  desk.preferences.onTheme = applyTheme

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
  installMenu(window)
  await window.loadURL(APP_URL)
}
