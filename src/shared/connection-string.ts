import { t } from './language'
import { Refusal } from './refusal'

/** The two spellings of a libpq connection string. No message repeats one, since it may hold a password. */

/** Names and values, in the order written. */
export type Pairs = [name: string, value: string][]

const SCHEME = /^postgres(?:ql)?:\/\//i
/** What stands before a connection string in a shell, a `.env` file or a YAML file. */
const LEAD =
  /^(?:\$\s+)?(?:psql\s+(?:-d\s+|--dbname[=\s]\s*)?|(?:export\s+|set\s+|\$env:)?(?:[A-Z][A-Z\d_]*|url)\s*(?:=|:\s)\s*(?=["'`“‘]?postgres(?:ql)?:\/\/))/
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|`([^`]*)`|“([^”]*)”|‘([^’]*)’)[;,]?(?:\s+#.*)?$/
const KEYWORD = /\s*([\w.-]+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|(?!')((?:[^\s\\]|\\.)*))\s*/gsy

export function pairsOf(pasted: string): Pairs {
  const text = unwrapped(pasted.trim())
  const pairs = SCHEME.test(text) ? ofUrl(text.replace(SCHEME, '')) : ofKeywords(text)
  if (pairs.some(([, value]) => value.includes('\0')))
    throw new Refusal('invalid', t('A NUL character is not allowed.'))
  return pairs
}

function unwrapped(text: string): string {
  const rest = text.replace(LEAD, '')
  const quoted = QUOTED.exec(rest)
  if (quoted) return quoted.slice(1).join('').trim()
  // What follows may be psql's -U or -d, which would change the login.
  if (rest !== text && /\s/.test(rest))
    throw new Refusal(
      'invalid',
      t('Give the connection URL alone, without other arguments or lines.'),
    )
  return rest
}

function ofKeywords(text: string): Pairs {
  const found = [...text.matchAll(KEYWORD)]
  if (!text || found.map(([whole]) => whole).join('') !== text) throw malformed()
  return found.map(([, name = '', quoted, plain = '']) => [
    name,
    (quoted ?? plain).replace(/\\(.)/gs, '$1'),
  ])
}

/** libpq's grammar, which `URL` does not follow: the host may be absent, a list, or a socket's folder. */
function ofUrl(text: string): Pairs {
  // A further @ before the path or the query belongs to the user or the password.
  const [, login = '', servers = '', dbname = '', query = ''] =
    /^(?:([^/@]*(?:@[^/?@]*)*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/.exec(text) ?? []
  if (/[\r\n]/.test(text)) throw malformed()
  const [user = '', password = ''] = login.split(/:(.*)/)
  const places = servers.split(',').map((server) => {
    const parts = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(.*))?$/.exec(server)
    if (!parts) throw malformed()
    return { host: parts[1] ?? parts[2] ?? '', port: parts[3] ?? '' }
  })
  const host = places.map((place) => place.host).join()
  const port = places.map((place) => place.port).join()
  const parts = Object.entries({ user, password, host, port, dbname }).filter(([, value]) => value)
  const asked = query
    .split('&')
    .filter(Boolean)
    .map((pair): Pairs[number] => {
      const [name = '', value = ''] = pair.split(/=(.*)/)
      return [name, value]
    })
  return [...parts, ...asked].map(([name, value]) => [decoded(name), decoded(value)])
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    throw new Refusal(
      'invalid',
      t('The URL has a % that starts no escape. Write a literal % as %25.'),
    )
  }
}

function malformed(): Refusal {
  return new Refusal(
    'invalid',
    t('A connection URL looks like postgres://user:password@host:5432/database.'),
  )
}
