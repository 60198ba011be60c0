/** Arithmetic on PostgreSQL's text for numbers, with no loss of digits. */

const PLAIN = /^([+-]?)(\d+)(?:\.(\d*))?$/

/** The number times 10 to the `places`, rounded half away from zero. */
function scaled(text: string, places: number): bigint | undefined {
  const [, sign, whole, fraction = ''] = PLAIN.exec(text.trim()) ?? []
  if (whole === undefined) return undefined
  const digits = fraction.padEnd(places + 1, '0')
  const size = BigInt(whole + digits.slice(0, places)) + (digits.charAt(places) >= '5' ? 1n : 0n)
  return sign === '-' ? -size : size
}

/** Negative, zero or positive; NaN if either is no number. */
export function compareNumbers(a: string, b: string): number {
  const places = Math.min(Math.max(a.length, b.length), 1000)
  const [x, y] = [scaled(a, places), scaled(b, places)]
  return x === undefined || y === undefined ? Number(a) - Number(b) : Number(x - y)
}

export function rounded(text: string, places: number): string {
  const value = scaled(text, places)
  if (value === undefined) return text
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, '0')
  const point = digits.length - places
  return `${value < 0n ? '-' : ''}${digits.slice(0, point)}${places ? '.' : ''}${digits.slice(point)}`
}
