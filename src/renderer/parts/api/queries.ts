import { notifyManager, QueryClient, type UseQueryOptions } from '@tanstack/react-query'
import {
  CONTRACT,
  type Inputs,
  isProcedureName,
  type Outputs,
  type QueryName,
} from '@shared/contract'
import { Refusal } from '@shared/refusal'
import { bindCalls, call } from './call'

const RECONNECT_MS = 3000

// Before the next paint, so that a control whose state lives in the cache never lags its click.
notifyManager.setScheduler(queueMicrotask)

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // Main is on this computer, and has already retried whatever is safe to retry.
      networkMode: 'always',
      retry: false,
      // Switching windows must not put load on a production database.
      refetchOnWindowFocus: false,
      refetchInterval: ({ state }) =>
        state.error instanceof Refusal && state.error.kind === 'connection' ? RECONNECT_MS : false,
      gcTime: 60_000,
    },
    mutations: { networkMode: 'always' },
  },
})

// Here and not in an effect, so that no call falls between a new status and its first drawing.
queryClient.getQueryCache().subscribe(({ type, query: { queryKey } }) => {
  if (type === 'updated' && queryKey[0] === 'app.status')
    bindCalls(queryClient.getQueryData<Outputs['app.status']>(queryKey)?.connection?.opening)
})

/** Whether a query's answer comes from the data, and so is out of date as soon as it is given. */
export function readsRecords([name]: readonly unknown[]): boolean {
  return isProcedureName(name) && CONTRACT[name].caching === 'untilWrite'
}

/** A query for one procedure. Leaving the page cancels it, on the server too. */
export function query<Name extends QueryName>(
  name: Name,
  input: Inputs[Name],
): UseQueryOptions<Outputs[Name]> {
  return {
    queryKey: [name, JSON.stringify(input)],
    queryFn: ({ signal }) => call(name, input, signal),
    staleTime: readsRecords([name]) ? 0 : Infinity,
  }
}

export function setOutput<Name extends QueryName>(
  name: Name,
  input: Inputs[Name],
  output: Outputs[Name],
): void {
  queryClient.setQueryData(query(name, input).queryKey, output)
}

export function refetch(name: QueryName): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: [name] })
}

/** Asks again for everything that comes from the data. */
export function refetchRecords(): Promise<void> {
  return queryClient.invalidateQueries({ predicate: ({ queryKey }) => readsRecords(queryKey) })
}

let forgotten = 0

/** An answer that was asked for before this last changed is out of date. */
export function timesForgotten(): number {
  return forgotten
}

/** After a write, no page may show what was fetched before it, even for a moment. */
export function forgetRecords(): void {
  forgotten++
  queryClient.removeQueries({
    type: 'inactive',
    predicate: ({ queryKey }) => readsRecords(queryKey) || queryKey[0] === 'thumbnail',
  })
}

/** After the connection changes, nothing that was fetched still holds. */
export async function startAfresh(): Promise<void> {
  forgotten++
  await refetch('app.status')
  await queryClient.resetQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'app.status' })
}
