import { protocol } from 'electron'
import { FILES_PATH } from '@shared/files'
import type { Api } from '../../api/api'
import { rendererFile } from '../renderer-files'

/** The window loads from a scheme of our own: file:// pages can read other files, and have no headers. */
const SCHEME = 'app'
export const APP_URL = `${SCHEME}://backdesk/`

/** Must run before Electron is ready. */
export function declareAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true },
    },
  ])
}

export function serveAppScheme(api: Api): void {
  protocol.handle(SCHEME, async (request) => {
    const { url } = request
    if (url.startsWith(new URL(FILES_PATH, APP_URL).href)) return api.file(request)
    const file = url.startsWith(APP_URL) ? await rendererFile(new URL(url).pathname) : undefined
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 })
  })
}
