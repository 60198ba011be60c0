import { randomBytes, timingSafeEqual } from 'node:crypto'

const secret = (): string => randomBytes(32).toString('base64url')

function matches(given: string, wanted: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(wanted)]
  return a.length === b.length && timingSafeEqual(a, b)
}

/** Lets one browser in: the token in the printed URL is traded, once, for a session cookie. */
export class Admission {
  readonly token = secret()
  private readonly session = secret()
  private spent = false
  private readonly cookieName: string

  /** Cookies are shared between a host's ports, so the name tells two Backdesks apart. */
  constructor(port: number) {
    this.cookieName = `backdesk-${port}`
  }

  /** Returns the Set-Cookie header, if the token is right and unused. */
  redeem(token: string): string | undefined {
    if (this.spent || !matches(token, this.token)) return undefined
    this.spent = true
    return `${this.cookieName}=${this.session}; HttpOnly; SameSite=Strict; Path=/`
  }

  admits(cookieHeader = ''): boolean {
    const wanted = `${this.cookieName}=${this.session}`
    return cookieHeader.split(';').some((cookie) => matches(cookie.trim(), wanted))
  }
}
