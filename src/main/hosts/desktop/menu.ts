import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron'
import { CHANNELS } from '@shared/bridge'
import { type Command, COMMANDS } from '@shared/commands'
import { t } from '@shared/language'

export function installMenu(window: BrowserWindow): void {
  const item = (command: Command): MenuItemConstructorOptions => ({
    id: command,
    label: COMMANDS[command].label(),
    accelerator: COMMANDS[command].keys.replace('mod', 'CmdOrCtrl'),
    // The page handles the keys itself, as it must in a browser tab.
    registerAccelerator: false,
    click: () => window.webContents.send(CHANNELS.command, command),
  })
  const separator: MenuItemConstructorOptions = { type: 'separator' }
  const isMac = process.platform === 'darwin'

  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    {
      label: t('&File'),
      submenu: [
        item('new'),
        item('edit'),
        item('save'),
        separator,
        item('disconnect'),
        { role: isMac ? 'close' : 'quit', label: t('Quit') },
      ],
    },
    {
      label: t('&Edit'),
      submenu: [
        { role: 'undo', label: t('Undo') },
        { role: 'redo', label: t('Redo') },
        separator,
        ...clipboardItems(),
      ],
    },
    {
      label: t('&View'),
      submenu: [
        item('search'),
        item('filter'),
        item('refresh'),
        item('inspect'),
        separator,
        item('toggleTheme'),
        { role: 'zoomIn', label: t('Zoom in') },
        { role: 'zoomOut', label: t('Zoom out') },
        { role: 'resetZoom', label: t('Actual size') },
        { role: 'togglefullscreen', label: t('Full screen') },
      ],
    },
    {
      label: t('&Go'),
      submenu: [item('back'), item('forward'), item('goTo'), item('find'), item('copyLink')],
    },
    ...(isMac ? [{ role: 'windowMenu' as const }] : []),
    { role: 'help', label: t('&Help'), submenu: [item('shortcuts')] },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}

export function installContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    const items = clipboardItems().filter(({ role }) => isEditable || role === 'copy')
    if (isEditable || selectionText) Menu.buildFromTemplate(items).popup({ window })
  })
}

function clipboardItems(): MenuItemConstructorOptions[] {
  return [
    { role: 'cut', label: t('Cut') },
    { role: 'copy', label: t('Copy') },
    { role: 'paste', label: t('Paste') },
    { role: 'selectAll', label: t('Select all') },
  ]
}
