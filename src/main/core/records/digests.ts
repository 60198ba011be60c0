import { pbkdf2, randomBytes } from 'node:crypto'
import { promisify } from 'node:util'
import type { HashScheme } from '../workspace/defaults/framework'

/** What password digests look like, and how the frameworks make them. PostgreSQL reads these patterns too. */

/** The start of a digest that names its method, with its cost where that comes first: `$2a$12$`, `pbkdf2_sha256$870000$`, `scrypt:`. */
export const METHOD = String.raw`^(?:\$[a-zA-Z0-9-]+\$(?:[0-9]{2}\$)?|(?:pbkdf2|argon2|bcrypt|scrypt|sha|md5)[a-z0-9_]*[$:](?:[0-9]+\$)?|\{[A-Za-z0-9.-]+\})(?=[!-~]{20,}$)`

/** A digest or a ciphertext that does not: hex or Base64, perhaps beside its salt, or the JSON of Active Record's encryption. */
export const OPAQUE = String.raw`^(?:(?:[!-~]+[:.$])?(?:[0-9a-fA-F]{32,}|[A-Za-z0-9+/_-]{40,}=*|[A-Za-z0-9+/]{22,}=+)(?:[:.$][!-~]+)?\s*|\{"p":".*)$`

/** Stricter than METHOD, since a password that passed for a digest would be stored as it is. */
const FINISHED = [
  /^(bcrypt(_sha256)?\$|\{bcrypt\})?\$2[abxy]\$\d\d\$[./A-Za-z\d]{53}$/,
  /^(argon2)?\$argon2(id?|d)\$(v=\d+\$)?m=\d+,[\w=,]+\$[\w+/]+\$[\w+/]+$/,
  /^pbkdf2_sha(1|256)\$\d+\$[^$]+\$[\w+/]{27,}=*$/,
  /^scrypt\$\d+\$[^$]+\$\d+\$\d+\$[\w+/]{40,}=*$/,
]

/** These let nobody in. Hashed, each would be a password that anyone can guess. */
const NO_PASSWORD = /^(|\*|!|![A-Za-z\d]{40})$/

export function isNoPassword(text: string): boolean {
  return NO_PASSWORD.test(text)
}

/** Whether it goes into a digest's column as it is, as when a dump is imported. */
export function isFinished(text: string): boolean {
  return isNoPassword(text) || FINISHED.some((pattern) => pattern.test(text))
}

interface Scheme {
  /** The METHOD of the digests that it makes. The group is their cost. */
  method: RegExp
  cost: { rehearsed: number; least: number; usual: number; most: number }
  /** It ignores whatever comes after so many bytes. */
  longest?: number
  hash(password: string, cost: number): Promise<string>
}

function bcrypt(prefix: string, usual: number): Scheme {
  return {
    method: /^\$2[abxy]\$(\d\d)\$$/,
    cost: { rehearsed: 4, least: 10, usual, most: 14 },
    longest: 72,
    async hash(password, cost) {
      const { genSalt, hash } = await import('bcryptjs')
      return hash(
        password,
        (await genSalt(cost)).replace('$2b$', () => prefix),
      )
    },
  }
}

const SCHEMES: Record<HashScheme, Scheme> = {
  // `$2a$` is the prefix that Ruby's bcrypt writes and pgcrypto reads.
  bcrypt: bcrypt('$2a$', 12),
  devise: bcrypt('$2a$', 12),
  supabase: bcrypt('$2a$', 10),
  // Laravel throws at any other, since PHP does not report it as bcrypt.
  laravel: bcrypt('$2y$', 12),
  django: {
    method: /^pbkdf2_sha256\$(\d+)\$$/,
    cost: { rehearsed: 1, least: 260_000, usual: 1_000_000, most: 5_000_000 },
    async hash(password, cost) {
      const salt = randomBytes(11).toString('hex')
      const key = await promisify(pbkdf2)(password, salt, cost, 32, 'sha256')
      return `pbkdf2_sha256$${cost}$${salt}$${key.toString('base64')}`
    },
  },
}

export function schemeOf(name: HashScheme | 'refuse' | 'none' | undefined): Scheme | undefined {
  return name === undefined || name === 'refuse' || name === 'none' ? undefined : SCHEMES[name]
}
