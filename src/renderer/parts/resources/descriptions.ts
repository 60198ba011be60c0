import type { UseQueryOptions } from '@tanstack/react-query'
import type { Outputs } from '@shared/contract'
import { outlineOf, type ResourceOutline, unpack } from '@shared/outline'
import type { Resource } from '@shared/resource'
import { call } from '../api/call'
import { query, queryClient, refetch, setOutput } from '../api/queries'

/** The resources that main has described to this window. In an ordinary database, the first reply has them all. */

type Opened = Outputs['resources.open']

/** What has been described is asked for again at a reload, so that the page stays in place. */
export const OPENING: UseQueryOptions<Opened> = {
  ...query('resources.open', {}),
  queryFn({ signal }) {
    const { outlines, described = [] } = opened() ?? {}
    return call(
      'resources.open',
      { include: outlines && described.map(({ name }) => name) },
      signal,
    )
  },
}

function opened(): Opened | undefined {
  return queryClient.getQueryData<Opened>(OPENING.queryKey)
}

export interface Outlines {
  all: ResourceOutline[]
  byName: Map<string, ResourceOutline>
}

const unpacked = new WeakMap<object, Outlines>()

export function outlinesOf(reply: Opened | undefined): Outlines {
  if (!reply) return { all: [], byName: new Map() }
  const { outlines, described } = reply
  const known = unpacked.get(outlines ?? described)
  if (known) return known
  const all = outlines ? unpack(outlines) : described.map(outlineOf)
  const made = { all, byName: new Map(all.map((one) => [one.name, one])) }
  unpacked.set(outlines ?? described, made)
  return made
}

/** Those of `names` that exist, by name. Main is asked only for what is missing. */
export async function fetchDescriptions(names: string[]): Promise<Map<string, Resource>> {
  const known = (): Map<string, Resource> =>
    new Map(opened()?.described.map((resource) => [resource.name, resource]))
  const before = known()
  const missing = names.filter((name) => !before.has(name))
  if (missing.length === 0) return before

  const { revision, described } = await call('resources.describe', { names: missing })
  const [now, held] = [opened(), known()]
  // What was described before a reload may no longer hold, or no longer be this user's to see.
  if (!now || revision < now.revision) return held
  const added = described.filter(({ name }) => !held.has(name))
  setOutput('resources.open', {}, { ...now, described: [...now.described, ...added] })
  const after = known()
  if (missing.some((name) => !after.has(name))) await refetch('resources.open')
  return after
}

const waiting = new Map<string, Promise<void>>()
const failures = new WeakMap<ResourceOutline, unknown>()
let batch: { names: string[]; done: Promise<void> } | undefined

/** Suspends the drawing until a resource is described, if there is one of that name. What one drawing lacks is one call. */
export function suspendUntilDescribed(name: string): void {
  const { byName } = outlinesOf(opened())
  const outline = byName.get(name)
  if (!outline) return
  if (failures.has(outline)) throw failures.get(outline)
  if (!waiting.has(name)) {
    const names: string[] = []
    batch ??= {
      names,
      done: new Promise((later) => setTimeout(later)).then(() => send(names, byName)),
    }
    batch.names.push(name)
    waiting.set(name, batch.done)
  }
  throw waiting.get(name)
}

async function send(names: string[], outlines: Outlines['byName']): Promise<void> {
  batch = undefined
  await fetchDescriptions(names).catch((error: unknown) => {
    for (const outline of names.flatMap((name) => outlines.get(name) ?? []))
      failures.set(outline, error)
  })
  for (const name of names) waiting.delete(name)
}
