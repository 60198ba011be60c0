import { leave } from '../draft'

/** Ruby's regular expressions as JavaScript's, where they can be given the same meaning. */

const SPACE = ' \\t\\r\\n\\f\\v'

/** What differs, as the inside of a class. */
const CLASSES = new Map([
  ['\\s', SPACE],
  ['\\h', '0-9a-fA-F'],
  ['[:alpha:]', '\\p{Alphabetic}'],
  ['[:alnum:]', '\\p{Alphabetic}\\p{Nd}'],
  ['[:digit:]', '\\p{Nd}'],
  ['[:xdigit:]', '0-9a-fA-F'],
  ['[:space:]', '\\p{White_Space}'],
])

const OUTSIDE = new Map([
  ['\\A', '^'],
  ['\\z', '$'],
  ['\\Z', '(?=\\n?$)'],
  ['^', '(?<![^\\n])'],
  ['$', '(?![^\\n])'],
  ['\\S', `[^${SPACE}]`],
])

const TOKEN = /\\p\{\w+\}|\\u[\da-fA-F]{4}|\\.|\[:\w+:\]|\(\?(?:<\w+>|<?[=!]|:)|&&|\{,\d+\}|[^]/gu

export function patternOf(source: string, flags: string): string {
  const differs = (): never => leave('Its regular expression would mean something else here.')
  if (/[^imou]/.test(flags)) differs()
  const isAnyCase = flags.includes('i')

  let pattern = ''
  let members: string | undefined
  for (const [token] of source.matchAll(TOKEN)) {
    const known = CLASSES.get(token)
    // Under the u flag, only what has a meaning of its own may be escaped.
    const plain =
      /^\\[^\w^$\\.*+?()[\]{}|/-]$/.test(token) || token === '\\_' ? token.slice(1) : token
    if (/^\\[bB\d]/.test(token) || (isAnyCase && /^\\[pu]/.test(token))) differs()

    if (members !== undefined) {
      if (token === '[' || token === '&&' || (token.startsWith('[:') && !known)) differs()
      if (token !== ']') members += known ?? plain
      else {
        pattern += `[${isAnyCase ? withOtherCase(members) : members}]`
        members = undefined
      }
    } else if (token === '[') members = ''
    else if (known) pattern += `[${known}]`
    else if (token === '.') pattern += flags.includes('m') ? '[^]' : '[^\\n]'
    else if (token === '\\-') pattern += '-'
    else if (token.startsWith('{,')) pattern += `{0${token.slice(1)}`
    else if (isAnyCase && /^\p{L}$/u.test(token)) pattern += `[${withOtherCase(token)}]`
    else pattern += OUTSIDE.get(token) ?? plain
  }
  try {
    new RegExp(pattern, 'u')
  } catch {
    differs()
  }
  return pattern
}

function withOtherCase(members: string): string {
  return members.replace(/\\p\{\w+\}|\\.|\p{L}-\p{L}|\p{L}/gu, (part) => {
    if (part.startsWith('\\')) return part
    const other = part === part.toLowerCase() ? part.toUpperCase() : part.toLowerCase()
    return other === part || members.includes(other) ? part : part + other
  })
}
