export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

export async function timed(work) {
  const started = performance.now()
  await work()
  return performance.now() - started
}

/** Each way's median in milliseconds. They take turns, in a rotating order, so that all meet the same machine. */
export async function interleaved(ways, { rounds = 9, warmUps = 2, measure = timed } = {}) {
  const names = Object.keys(ways)
  const times = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = -warmUps; round < rounds; round++) {
    for (const place of names.keys()) {
      const name = names[(place + round + warmUps) % names.length]
      const time = await measure(ways[name])
      if (round >= 0) times[name].push(time)
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times[name])]))
}

const shown = (value) =>
  typeof value === 'number' ? value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2) : (value ?? '')

export const atMost = (ratio, aim) =>
  `${shown(ratio)} (${ratio <= aim ? 'aim' : 'MISSED:'} ≤ ${aim})`
export const atLeast = (ratio, aim) =>
  `${shown(ratio)} (${ratio >= aim ? 'aim' : 'MISSED:'} ≥ ${aim})`

export function report(title, rows) {
  const names = [...new Set(rows.flatMap(Object.keys))]
  const lines = [
    names,
    names.map(() => '---'),
    ...rows.map((row) => names.map((name) => shown(row[name]))),
  ]
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`)
}
