/** What lasts for one test file. */

const closers = []

/** Runs `close` when the test file has finished. */
export function atEnd(close) {
  closers.push(close)
}

export async function endFile() {
  for (const close of closers.splice(0).reverse()) await close()
}

/** Makes something on first use, and anew for each file. */
export function perFile(make) {
  let made
  return () => {
    if (made === undefined) atEnd(() => (made = undefined))
    return (made ??= make())
  }
}
