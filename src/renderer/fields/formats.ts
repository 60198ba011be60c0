/** For display only: nothing made here is ever saved. Text of an unusual shape is shown as it is. */

export const VIEWER_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone

const DAY = { year: 'numeric', month: 'short', day: 'numeric' } as const
const MINUTE = { ...DAY, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const
const SECOND = { ...MINUTE, second: '2-digit' } as const

// A value with no zone is read as UTC and printed as UTC, so that no zone can shift it.
const asWritten = (parts: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(undefined, { ...parts, timeZone: 'UTC' })
const inViewerZone = (parts: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(undefined, { ...parts, timeZoneName: 'short' })

const days = asWritten(DAY)
const plain = { minute: asWritten(MINUTE), second: asWritten(SECOND) }
const zoned = { minute: inViewerZone(MINUTE), second: inViewerZone(SECOND) }
const decimalMark = (1.5).toLocaleString().charAt(1)

export function isCalendarDay(text: string): boolean {
  const date = new Date(`${text}T00:00Z`)
  return (
    /^[1-9]\d{3}-\d\d-\d\d$/.test(text) &&
    !Number.isNaN(date.getTime()) &&
    date.toISOString().startsWith(text)
  )
}

export function formatDate(text: string): string {
  return isCalendarDay(text) ? days.format(new Date(`${text}T00:00Z`)) : text
}

export function formatTimestamp(text: string, precision: 'minute' | 'second'): string {
  const [, day = '', time, fraction = '', hours, minutes = ':00'] =
    /^(\S+) (\d\d:\d\d(?::\d\d)?)(\.\d+)?(?:([+-]\d\d)(:\d\d)?)?$/.exec(text) ?? []
  const instant = new Date(`${day}T${time}${hours ? hours + minutes : 'Z'}`)
  if (!isCalendarDay(day) || Number.isNaN(instant.getTime())) return text

  return (hours ? zoned : plain)[precision]
    .formatToParts(instant)
    .map(({ type, value }) =>
      type === 'second' ? value + fraction.replace('.', decimalMark) : value,
    )
    .join('')
}

/** Groups the thousands and keeps every digit. */
export function formatDecimal(text: string): string {
  const [, sign, whole, fraction] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text) ?? []
  if (whole === undefined) return text
  return `${sign}${BigInt(whole).toLocaleString()}${fraction ? decimalMark + fraction : ''}`
}
