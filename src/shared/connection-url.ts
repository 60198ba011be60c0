import { type TlsMode, tlsModeSchema } from './profile'
import { Refusal } from './refusal'
import { t } from './language'

export interface ConnectionUrl {
  host?: string
  port?: number
  database?: string
  user?: string
  password?: string
  tlsMode?: TlsMode
  options?: string
  /** Files named by `sslrootcert`, `sslcert` and `sslkey`. Only the command line reads them. */
  files: { ca?: string; cert?: string; key?: string }
}

// libpq's grammar, which `URL` does not follow: the host may be absent or a socket's folder.
const GRAMMAR =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/]*))?@)?(?<host>\[[^\]]+\]|[^:/?@]*)(?::(?<port>[^/?]*))?(?:\/(?<dbname>[^?]*))?(?:\?(?<query>.*))?$/i

/** Reads a `postgres://` URL. No message repeats the URL, which may hold a password. */
export function parseConnectionUrl(url: string): ConnectionUrl {
  const parts = GRAMMAR.exec(url.trim())?.groups
  if (!parts)
    throw invalid(t('A connection URL looks like postgres://user:password@host:5432/database.'))

  const query = new Map<string, string>()
  for (const pair of parts.query?.split('&') ?? []) {
    const [name = '', ...value] = pair.split('=')
    query.set(name, value.join('='))
  }
  const part = (name: string): string | undefined => decode(query.get(name) ?? parts[name])

  const host = part('host')?.replace(/^\[(.*)\]$/, '$1')
  if (`${host}${parts.port}`.includes(','))
    throw invalid(t('The URL lists several hosts. Give one.'))

  const usesSystemCa = part('sslrootcert') === 'system'
  const impliedMode = usesSystemCa ? 'verify-full' : part('ssl') === 'true' ? 'require' : undefined
  return {
    host,
    port: parsePort(part('port')),
    database: part('dbname'),
    user: part('user'),
    password: part('password'),
    tlsMode: parseTlsMode(part('sslmode') ?? impliedMode),
    options: part('options'),
    files: {
      ca: usesSystemCa ? undefined : part('sslrootcert'),
      cert: part('sslcert'),
      key: part('sslkey'),
    },
  }
}

function decode(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined
  } catch {
    throw invalid(t('The URL has a % that starts no escape. Write a literal % as %25.'))
  }
}

export function parsePort(text: string | undefined): number | undefined {
  if (!text) return undefined
  if (/^\d{1,5}$/.test(text) && Number(text) >= 1 && Number(text) <= 65535) return Number(text)
  throw invalid(t('The port is not a number from 1 to 65535. In a password, write / as %2F.'))
}

export function parseTlsMode(text: string | undefined): TlsMode | undefined {
  if (!text) return undefined
  const mode = tlsModeSchema.safeParse(text).data
  if (!mode)
    throw invalid(
      t('sslmode must be one of {options}.', { options: tlsModeSchema.options.join(', ') }),
    )
  return mode
}

function invalid(message: string): Refusal {
  return new Refusal('invalid', message)
}
