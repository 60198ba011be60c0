import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron'
import { CHANNELS } from '@shared/bridge'
import { type Command, COMMANDS } from '@shared/commands'

export function installMenu(window: BrowserWindow): void {
  const item = (command: Command): MenuItemConstructorOptions => ({
    id: command,
    label: COMMANDS[command].label,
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
      label: '&File',
      submenu: [
        item('new'),
        item('edit'),
        item('save'),
        separator,
        item('disconnect'),
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('search'),
        item('filter'),
        item('refresh'),
        separator,
        item('toggleTheme'),
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    { label: '&Go', submenu: [item('back'), item('forward'), item('goTo')] },
    { role: 'windowMenu' },
    { role: 'help', submenu: [item('shortcuts')] },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))

  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    const roles = isEditable
      ? (['cut', 'copy', 'paste', 'selectAll'] as const)
      : (['copy'] as const)
    if (isEditable || selectionText)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window })
  })
}
