const BREAKS = /\r\n?|\n/g

/** `edited` is `stored` after one edit in a textarea, which knows only LF. New lines get `usual`. */
export function withLineEndsOf(stored: string, edited: string, usual: string): string {
  if (!stored.includes('\r') && usual === '\n') return edited
  const before = stored.replace(BREAKS, '\n')
  const most = Math.min(before.length, edited.length)
  let [start, end] = [0, 0]
  while (start < most && before[start] === edited[start]) start++
  while (start + end < most && before.at(-1 - end) === edited.at(-1 - end)) end++

  const breaks = stored.match(BREAKS) ?? []
  const shift = breaks.length - (edited.match(BREAKS)?.length ?? 0)
  let place = -1
  const result = edited.replace(/\n/g, (_, at: number) => {
    place++
    if (at < start) return breaks[place] ?? usual
    return at >= edited.length - end ? (breaks[place + shift] ?? usual) : usual
  })
  // A CR that has come to stand before an LF would make one break of two.
  return result.replace(BREAKS, '\n') === edited ? result : edited.replaceAll('\n', usual)
}
