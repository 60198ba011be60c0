import type { Count, DeleteEffect } from './record'

/** "Order lines" becomes "order lines" inside a sentence; "API keys" stays as it is. */
export function inSentence(label: string): string {
  return /^\p{Lu}{2}/u.test(label) ? label : label.charAt(0).toLowerCase() + label.slice(1)
}

/** "a, b and c" */
export function listed(items: string[], word: 'and' | 'or' = 'and'): string {
  const type = word === 'and' ? 'conjunction' : 'disjunction'
  return new Intl.ListFormat('en-GB', { type }).format(items)
}

interface Names {
  singular: string
  label: string
}

/** "1 order" or "1,200 orders" */
export function counted(count: number, names: Names): string {
  return `${count.toLocaleString('en')} ${inSentence(count === 1 ? names.singular : names.label)}`
}

export function shortened(text: string, length: number): string {
  const characters = Array.from(text.slice(0, length * 2 + 2))
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text
}

export function byteSize(bytes: number): string {
  if (bytes < 1000) return bytes === 1 ? '1 byte' : `${bytes} bytes`
  const [unit, size] = bytes < 1e6 ? ['kB', 1e3] : bytes < 1e9 ? ['MB', 1e6] : ['GB', 1e9]
  return `${Number((bytes / size).toFixed(1))} ${unit}`
}

/** An estimate is rounded and called one, so that it is never taken for a count. */
export function describeCount({ count, accuracy }: Count, names: Names): string {
  if (accuracy === 'exact') return counted(count, names)
  if (accuracy === 'at-least') return `more than ${counted(count, names)}`
  return `about ${counted(Number(count.toPrecision(2)), names)}`
}

export function describeEffect({ effect, description, count }: DeleteEffect): string {
  switch (effect) {
    case 'deletes':
      return `Also deletes ${description}`
    case 'unlinks':
      return `Unlinks ${description}, which ${count === 1 ? 'is' : 'are'} kept`
    case 'blocks':
      return `Blocked by ${description}`
    case 'unknown':
      return `May affect ${description}, which your login cannot read`
  }
}
