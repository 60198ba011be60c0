import type { Outside } from '../../auth/provider'

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

export async function openInBrowser(url: string): Promise<void> {
  const { default: open } = await import('open')
  // The URL is also printed or shown, so a computer with no browser loses nothing.
  const child = await open(url).catch(() => undefined)
  child?.on('error', () => undefined)
}

/** Signing in without Electron: Node's own fetch, and the system's browser if there is one to open. */
export function nodeOutside(opens: boolean): Outside {
  return { fetch, open: (url) => void (opens && hasDisplay() && openInBrowser(url)) }
}
