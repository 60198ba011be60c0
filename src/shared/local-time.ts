const LOCAL_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?::\d\d(?:\.\d+)?)?)?$/
const DAY_MS = 86_400_000

/**
 * Gives a date or time that has no offset the one that `timeZone` has at that moment. The digits
 * themselves are left alone, and so is text of any other shape.
 */
export function withOffset(text: string, timeZone: string): string {
  const [, day, time] = LOCAL_TIME.exec(text) ?? []
  const wall = Date.parse(`${day}T${time ?? '00:00'}Z`)
  if (Number.isNaN(wall)) return text

  // Near a change of clocks, take the first reading of a repeated hour, and the old offset for a
  // skipped one.
  const before = offsetAt(wall - DAY_MS, timeZone)
  const after = offsetAt(wall + DAY_MS, timeZone)
  const holds = (offset: string): boolean =>
    offsetAt(wall - millisecondsOf(offset), timeZone) === offset
  return `${text}${time ? '' : ' 00:00'}${[before, after].find(holds) ?? before}`
}

function offsetAt(instant: number, timeZone: string): string {
  const text = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(
    instant,
  )
  return /[+-]\d\d:\d\d(:\d\d)?$/.exec(text.replace('−', '-'))?.[0] ?? '+00:00'
}

function millisecondsOf(offset: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = offset.slice(1).split(':').map(Number)
  return (offset.startsWith('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds)
}
