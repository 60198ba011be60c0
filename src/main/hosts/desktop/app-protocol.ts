import { protocol } from 'electron'
import { rendererFile } from '../renderer-files'

/** The window loads from a scheme of our own: file:// pages can read other files, and have no headers. */
const SCHEME = 'app'
export const APP_URL = `${SCHEME}://backdesk/`

/** Must run before Electron is ready. */
export function declareAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ])
}

export function serveAppScheme(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(APP_URL) ? await rendererFile(new URL(url).pathname) : undefined
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 })
  })
}
