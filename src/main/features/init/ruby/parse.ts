import { parsePrism } from '@ruby/prism/src/parsePrism.js'
import instantiate, { type Prism } from '@ruby/prism/src/prism.wasm?loader'
import { Unparsable } from '../sources'
import { statementsOf } from './simplify'
import type { Ruby } from './tree'

const BAD_DESCRIPTOR = 8

/** Prism's own loader would hand it Node's WASI. Parsing needs no files, so it is given none. */
const SYSTEM = {
  fd_close: () => BAD_DESCRIPTOR,
  fd_prestat_get: () => BAD_DESCRIPTOR,
  fd_prestat_dir_name: () => BAD_DESCRIPTOR,
  fd_seek: () => BAD_DESCRIPTOR,
  fd_write: () => BAD_DESCRIPTOR,
  random_get: () => 0,
  proc_exit() {
    throw new Error('Ruby’s parser gave up')
  },
}

let loading: Promise<Prism> | undefined

async function load(): Promise<Prism> {
  const { exports: prism } = await instantiate({ wasi_snapshot_preview1: SYSTEM })
  prism._initialize()
  return prism
}

export async function parseRuby(source: Uint8Array): Promise<Ruby[]> {
  const prism = await (loading ??= load())
  try {
    const { value, errors } = parsePrism(prism, source)
    const [error] = errors
    if (error) throw new Unparsable(error.message, error.location.startLine())
    return statementsOf(value.statements)
  } catch (error) {
    // A parse that was cut short, as by too deep a nesting, leaves the parser's memory in disorder.
    if (!(error instanceof Unparsable)) loading = undefined
    throw error
  }
}
