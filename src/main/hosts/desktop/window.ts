import { join } from 'node:path'
import { BrowserWindow, dialog, nativeTheme, shell } from 'electron'
import { boundsOf, type Placement } from './placement'
import { t } from '@shared/language'

export function createWindow(placement: Placement): BrowserWindow {
  const window = new BrowserWindow({
    ...boundsOf(placement),
    minWidth: 800,
    minHeight: 500,
    title: 'Backdesk',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16171b' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, '../preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would download its dictionaries from a third party.
      spellcheck: false,
    },
  })
  if (placement.maximized) window.maximize()

  confine(window)
  window.webContents.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      type: 'question',
      message: t('Close without saving?'),
      detail: t('The changes you made to this record will be lost.'),
      buttons: [t('Keep editing'), t('Discard changes')],
      cancelId: 0,
    })
    if (choice === 1) event.preventDefault()
  })
  return window
}

/** The page goes nowhere and opens nothing. Web and mail links go to the system's own programs. */
function confine({ webContents }: BrowserWindow): void {
  // The one exception is the page reloading itself.
  webContents.on(
    'will-navigate',
    (event) => event.url !== webContents.getURL() && event.preventDefault(),
  )
  webContents.setWindowOpenHandler(({ url }) => {
    if (/^(https?:\/\/|mailto:)/i.test(url)) void shell.openExternal(url)
    return { action: 'deny' }
  })
  webContents.session.setPermissionRequestHandler((_, permission, grant) => {
    grant(permission === 'clipboard-sanitized-write')
  })
}
