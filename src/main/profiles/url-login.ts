import { readFileSync } from 'node:fs'
import { userInfo } from 'node:os'
import { parseConnectionUrl, parsePort, parseTlsMode } from '@shared/connection-url'
import { codeOf, Refusal } from '@shared/refusal'
import type { Login } from '../database/client-config'
import { fromPgpass } from './passwords'

/** A URL from the command line. As in psql, the PG variables fill in what it leaves out. */
export function loginFromUrl(text: string): Login {
  const url = parseConnectionUrl(text)
  const { env } = process
  const user = url.user ?? env.PGUSER ?? userInfo().username
  const caFile = url.files.ca ?? env.PGSSLROOTCERT
  const { cert, key } = url.files

  const address = {
    host: url.host ?? env.PGHOST ?? 'localhost',
    port: url.port ?? parsePort(env.PGPORT) ?? 5432,
    database: url.database ?? env.PGDATABASE ?? user,
    user,
    options: url.options,
    tls: {
      mode: url.tlsMode ?? parseTlsMode(env.PGSSLMODE) ?? 'prefer',
      ca: caFile ? { name: caFile, pem: readTlsFile(caFile) } : undefined,
    },
  }
  return {
    address,
    password: async () => url.password ?? env.PGPASSWORD ?? fromPgpass(address),
    clientCertificate: cert && key ? { cert: readTlsFile(cert), key: readTlsFile(key) } : undefined,
  }
}

export function readTlsFile(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch (error) {
    const reason =
      codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read (${codeOf(error)})`
    throw new Refusal('connection', `The TLS file ${path} ${reason}.`)
  }
}
