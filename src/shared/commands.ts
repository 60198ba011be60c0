/** What the native menu and the keyboard can ask the window to do. `mod` is Ctrl, or Cmd on a Mac. */
export const COMMANDS = {
  new: { label: 'New record', keys: 'mod+N' },
  edit: { label: 'Edit record', keys: 'mod+E' },
  save: { label: 'Save', keys: 'mod+S' },
  search: { label: 'Search this list', keys: 'mod+F' },
  filter: { label: 'Add a filter', keys: 'mod+shift+F' },
  goTo: { label: 'Go to a resource', keys: 'mod+P' },
  refresh: { label: 'Refresh', keys: 'mod+R' },
  back: { label: 'Back', keys: 'mod+[' },
  forward: { label: 'Forward', keys: 'mod+]' },
  toggleTheme: { label: 'Switch between light and dark', keys: 'mod+shift+L' },
  disconnect: { label: 'Disconnect', keys: 'mod+shift+D' },
  shortcuts: { label: 'Keyboard shortcuts', keys: 'mod+/' },
} as const

export type Command = keyof typeof COMMANDS
