import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

/** The built renderer, as both window hosts serve it. */

const FOLDER = join(__dirname, '../renderer')

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.mjs', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
  ['.bcmap', 'application/octet-stream'],
])

// Mantine writes its theme into a style element, hence the one inline allowance.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "media-src 'self'",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
}

export interface RendererFile {
  body: Buffer
  headers: Record<string, string>
}

/** Only the page and plain names in assets/ are served, so no path can lead out of the folder. */
export async function rendererFile(pathname: string): Promise<RendererFile | undefined> {
  const path = pathname === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(pathname)?.[1]
  const type = path && TYPES.get(extname(path))
  const body = type && (await readFile(join(FOLDER, path)).catch(() => undefined))
  if (!body) return undefined
  const headers = { ...SECURITY_HEADERS, 'Content-Type': type }
  // A worker has the policy of its own script. This one decodes JPEG 2000 in WebAssembly; the page still may not.
  if (path.startsWith('assets/pdf.worker'))
    headers['Content-Security-Policy'] = "default-src 'none'; script-src 'wasm-unsafe-eval'"
  return { body, headers }
}
