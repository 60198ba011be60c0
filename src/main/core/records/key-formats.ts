import { randomInt, randomUUID } from 'node:crypto'
import { keysOf } from '@shared/keys-of'
import type { KeyFormat } from '../workspace/defaults/framework'

/** The keys that applications make for themselves. */

const LETTERS = 'abcdefghijklmnopqrstuvwxyz'
const BASE_36 = `0123456789${LETTERS}`
const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ'

function random(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('')
}

function uuid7(): string {
  const time = Date.now().toString(16).padStart(12, '0')
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`
}

function ulid(): string {
  const digits = Array.from(Date.now().toString(32).padStart(10, '0'))
  return digits.map((digit) => CROCKFORD[parseInt(digit, 32)]).join('') + random(CROCKFORD, 16)
}

const uuid = (version: number): RegExp =>
  new RegExp(`^[\\da-f]{8}-[\\da-f]{4}-${version}[\\da-f]{3}-[\\da-f]{4}-[\\da-f]{12}$`)

const FORMATS: Record<KeyFormat, { pattern: RegExp; make(): string }> = {
  uuid4: { pattern: uuid(4), make: () => randomUUID() },
  uuid7: { pattern: uuid(7), make: uuid7 },
  cuid: {
    pattern: /^c[\da-z]{24}$/,
    make: () => `c${Date.now().toString(36)}${random(BASE_36, 16)}`,
  },
  cuid2: { pattern: /^[a-z][\da-z]{23}$/, make: () => random(LETTERS, 1) + random(BASE_36, 23) },
  ulid: { pattern: /^[0-7][\dA-HJKMNP-TV-Z]{25}$/, make: ulid },
  lowerUlid: { pattern: /^[0-7][\da-hjkmnp-tv-z]{25}$/, make: () => ulid().toLowerCase() },
  nanoid: {
    pattern: /^[\w-]{21}$/,
    make: () => random(`${BASE_36}${LETTERS.toUpperCase()}_-`, 21),
  },
}

/** Makes keys of the format that most of `samples` have, or else of the usual one. */
export function keyMaker(samples: string[], usual: KeyFormat): () => string {
  const common = keysOf(FORMATS).find(
    (format) =>
      samples.filter((key) => FORMATS[format].pattern.test(key)).length * 2 > samples.length,
  )
  return FORMATS[common ?? usual].make
}
