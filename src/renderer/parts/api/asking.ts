import type { UseQueryOptions } from '@tanstack/react-query'
import type { Inputs, Outputs } from '@shared/contract'
import { Refusal } from '@shared/refusal'
import { call } from './call'
import { query, queryClient, readsRecords } from './queries'

/** On production, a read of millions of rows waits for the user's yes. It lasts for as long as the database is open. */

type Asking = 'records.list' | 'records.count' | 'records.summary' | 'records.options'

/** What a yes covers: every page of one list, in any columns. */
const UNCOVERED = ['page', 'after', 'limit', 'columns', 'except', 'exact', 'form']

const allowed = new Set<string>()
const questions = new WeakMap<Refusal, string[]>()

function signatureOf(opening: string, input: object, ignored: string[]): string {
  const entries = Object.entries(input).filter(
    ([name, value]) => value !== undefined && !ignored.includes(name),
  )
  return JSON.stringify([opening, entries.sort(([a], [b]) => (a < b ? -1 : 1))])
}

export async function callAsking<Name extends Asking>(
  name: Name,
  input: Inputs[Name],
  signal?: AbortSignal,
): Promise<Outputs[Name]> {
  const { connection } =
    queryClient.getQueryData<Outputs['app.status']>(query('app.status', {}).queryKey) ?? {}
  if (connection?.environment !== 'production') return call(name, input, signal)
  const own = signatureOf(connection.opening, input, UNCOVERED)
  if (allowed.has(own)) return call(name, input, signal)
  return call(name, { ...input, budget: 'asked' }, signal).catch((error: unknown) => {
    // Whoever wants the rows wants their count too.
    const ofCount = signatureOf(connection.opening, input, [...UNCOVERED, 'sort'])
    if (error instanceof Refusal && error.kind === 'costly') questions.set(error, [own, ofCount])
    throw error
  })
}

export function askingQuery<Name extends Asking>(
  name: Name,
  input: Inputs[Name],
): UseQueryOptions<Outputs[Name]> {
  return { ...query(name, input), queryFn: ({ signal }) => callAsking(name, input, signal) }
}

/** The way to say yes, if `error` is such a question. */
export function allowing(error: unknown): (() => void) | undefined {
  const signatures = error instanceof Refusal && questions.get(error)
  if (!signatures) return undefined
  return () => {
    for (const signature of signatures) allowed.add(signature)
    void queryClient.invalidateQueries({
      predicate: ({ queryKey, state }) => readsRecords(queryKey) && Boolean(allowing(state.error)),
    })
  }
}
