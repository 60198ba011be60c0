import { t } from './language'
import type { Address } from './profile'
import { Refusal } from './refusal'

/** `backdesk://` links. One names a page and the database that it is in, and can do nothing but lead there. */

export const LINK_SCHEME = 'backdesk'

const PAGES = ['/', '/list', '/record', '/edit', '/new', '/page', '/history', '/administration']
const MOST_LENGTH = 8000

export interface PageLink {
  /** A path in the window. */
  path: string
  /** As `databaseOf` gives it. */
  database: string
}

/** The same for everyone who connects to it, whatever their login. */
export function databaseOf({
  host,
  port,
  database,
}: Pick<Address, 'host' | 'port' | 'database'>): string {
  return `${host}:${port}/${database}`
}

export function linkTo({ path, database }: PageLink): string {
  const [page, query] = path.split(/\?(.*)/s)
  const parameters = new URLSearchParams(query)
  parameters.set('in', database)
  return `${LINK_SCHEME}://open${page}?${parameters}`
}

export function isLink(text: string): boolean {
  return text.trim().toLowerCase().startsWith(`${LINK_SCHEME}://`)
}

export function parseLink(text: string): PageLink {
  const [, page = '/', query] =
    /^backdesk:\/\/open(\/[a-z]*)?\/?(?:\?(.*))?$/i.exec(text.trim()) ?? []
  const given = new URLSearchParams(query)
  const database = given.get('in')
  if (text.length > MOST_LENGTH || !database || !PAGES.includes(page))
    throw new Refusal('invalid', t('This is not a link to a page in Backdesk.'))
  const kept = new URLSearchParams()
  // A link must not fill a form in.
  given.forEach(
    (value, name) => name !== 'in' && !name.startsWith('set.') && kept.append(name, value),
  )
  return { path: String(kept) ? `${page}?${kept}` : page, database }
}
