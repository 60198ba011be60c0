import type { Inputs } from '@shared/contract'
import type { Resource } from '@shared/resource'
import { call } from './call'
import { query, queryClient, setOutput, timesForgotten } from './queries'

/** A plan does not tell what the functions in a view cost. */
export function mayReadAhead({ kind }: Resource): boolean {
  return kind === 'table'
}

/** Reads what the user will most likely want next, if its plan is cheap. The page that shows it reads it again, as it does after Back. */
export function readAhead<Name extends 'records.list' | 'records.show'>(
  name: Name,
  input: Inputs[Name],
  afterMs: number,
): () => void {
  const isKnown = (): boolean =>
    queryClient.getQueryState(query(name, input).queryKey) !== undefined
  async function read(): Promise<void> {
    if (isKnown()) return
    const before = timesForgotten()
    const output = await call(name, { ...input, budget: 'ahead' })
    if (before === timesForgotten() && !isKnown()) setOutput(name, input, output)
  }
  // Nobody has asked for it, so nobody is told if it fails.
  const timer = setTimeout(() => void read().catch(() => undefined), afterMs)
  return () => clearTimeout(timer)
}
