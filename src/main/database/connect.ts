import pg from 'pg'
import { t } from '@shared/language'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { clientConfigs, type Login, timeoutsOf } from './client-config'

const NO_TLS = /does not support SSL/

/** Logs in once, and returns the configuration that the server accepted. */
export async function negotiate(login: Login): Promise<pg.ClientConfig> {
  // A person at a prompt, or at the keychain's dialog, may take longer than a connection waits.
  let awaited: Promise<string | undefined> | undefined
  const password = (): Promise<string | undefined> =>
    (awaited = login.password().finally(() => (awaited = undefined)))
  try {
    return await firstAccepted({ ...login, password })
  } catch (error) {
    if (!awaited || login.givenBy) throw error
    await awaited
    return firstAccepted(login)
  }
}

async function firstAccepted(login: Login): Promise<pg.ClientConfig> {
  const failures: unknown[] = []
  for (const config of clientConfigs(login)) {
    const client = new pg.Client(config)
    // A failure is reported by connect(); without a listener it would also end the process.
    client.on('error', () => undefined)
    try {
      await client.connect()
      return config
    } catch (error) {
      const isAnswer = error instanceof pg.DatabaseError || Refusal.from(error).kind === 'password'
      if (login.isProbe && isAnswer) return config
      if (!NO_TLS.test(messageOf(error))) failures.push(error)
      // 28000: pg_hba.conf has no line for this kind of connection, but may have for the other.
      if (!NO_TLS.test(messageOf(error)) && codeOf(error) !== '28000') break
    } finally {
      await client.end()
    }
  }
  if (failures.length > 0) throw explainConnectFailure(failures.at(-1), login)
  throw new Refusal(
    'connection',
    t('The server at {host} does not offer TLS, which mode {mode} needs.', {
      host: login.address.host,
      mode: login.address.tls.mode,
    }),
  )
}

/** Names the cause: the host, TLS, the password or the database. */
export function explainConnectFailure(error: unknown, login: Login): Refusal {
  if (error instanceof Refusal) return error
  const { user, database } = login.address
  const message = messageOf(error)

  if (!(error instanceof pg.DatabaseError)) {
    return new Refusal('connection', explainLinkFailure(codeOf(error) ?? '', message, login))
  }
  if (error.code === '28P01' || /authentication failed/i.test(message)) {
    if (/certificate/i.test(message))
      return new Refusal(
        'connection',
        t('The server does not accept the client certificate for {user}.', { user }),
      )
    if (login.givenBy)
      return new Refusal(
        'connection',
        login.givenBy === 'command'
          ? t(
              'The server did not accept what the profile’s command printed as the password for {user}.',
              { user },
            )
          : t('The server did not accept the token as the password for {user}.', { user }),
      )
    return new Refusal(
      'password',
      t('The password for {user} is wrong, or there is no such user.', { user }),
    )
  }
  if (error.code === '57P03')
    return new Refusal('connection', t('The database is starting or stopping. Try again shortly.'))
  if (error.code === '3D000') {
    return new Refusal(
      'connection',
      t('The server has no database named "{database}".', { database }),
    )
  }
  const advice = /no encryption|SSL off/.test(message)
    ? ` ${t('It may accept only TLS connections.')}`
    : ''
  return new Refusal(
    'connection',
    t('The server refused the login: {message}.{advice}', { message, advice }),
  )
}

function explainLinkFailure(code: string, message: string, login: Login): string {
  const { address } = login
  // As text, or it would be given a thousands mark.
  const [host, port] = [address.host, String(address.port)]
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return t('The host "{host}" was not found. Check its spelling, and your network or VPN.', {
      host,
    })
  }
  if (code === 'ECONNREFUSED' || code === 'ENOENT') {
    return t(
      'The host {host} refused the connection on port {port}. Check the port, and that PostgreSQL is running.',
      { host, port },
    )
  }
  if (['ETIMEDOUT', 'EHOSTUNREACH', 'ENETUNREACH'].includes(code) || /timeout/.test(message)) {
    return t(
      'The host {host} did not answer on port {port} within {connectSeconds} seconds. Check your network or VPN.',
      { host, port, connectSeconds: timeoutsOf(login).connectSeconds },
    )
  }
  if (code === 'ECONNRESET' || code === 'EPIPE')
    return t('The connection to {host} on port {port} was cut. Check your network or VPN.', {
      host,
      port,
    })
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return t(
      'The server\'s TLS certificate is not made out to "{host}". Connect by the name on the certificate.',
      { host },
    )
  }
  if (code === 'CERT_HAS_EXPIRED') return t("The server's TLS certificate has expired.")
  if (/CERT|SIGNATURE/.test(code)) {
    return t(
      "The server's TLS certificate is not trusted ({message}). Give the CA file that signed it.",
      { message },
    )
  }
  if (/SSL|TLS/.test(code))
    return t('The TLS handshake with {host} failed: {message}', { host, message })
  return t('The host {host} did not answer like PostgreSQL on port {port} ({message}).', {
    host,
    port,
    message,
  })
}
