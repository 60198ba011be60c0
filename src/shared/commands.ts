import { t } from './language'

/** What the native menu and the keyboard can ask the window to do. `mod` is Ctrl, or Cmd on a Mac. */
export const COMMANDS = {
  new: { label: () => t('New record'), keys: 'mod+N' },
  edit: { label: () => t('Edit record'), keys: 'mod+E' },
  save: { label: () => t('Save'), keys: 'mod+S' },
  search: { label: () => t('Search this list'), keys: 'mod+F' },
  filter: { label: () => t('Add a filter'), keys: 'mod+shift+F' },
  goTo: { label: () => t('Go to a resource'), keys: 'mod+P' },
  find: { label: () => t('Search everything'), keys: 'mod+K' },
  copyLink: { label: () => t('Copy a link to this page'), keys: 'mod+shift+K' },
  inspect: { label: () => t('Inspector'), keys: 'mod+shift+E' },
  refresh: { label: () => t('Refresh'), keys: 'mod+R' },
  back: { label: () => t('Back'), keys: 'mod+[' },
  forward: { label: () => t('Forward'), keys: 'mod+]' },
  toggleTheme: { label: () => t('Switch between light and dark'), keys: 'mod+shift+L' },
  disconnect: { label: () => t('Disconnect'), keys: 'mod+shift+D' },
  shortcuts: { label: () => t('Keyboard shortcuts'), keys: 'mod+/' },
}

export type Command = keyof typeof COMMANDS
