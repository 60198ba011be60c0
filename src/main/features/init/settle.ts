import type { z } from 'zod'
import { Refusal } from '@shared/refusal'
import type { Table } from '../../platform/database/catalog/catalog'
import type { Database } from '../../platform/database/database'
import { buildBackOffice } from '../../core/policy/back-office'
import type { Place } from '../../core/workspace/apply/report'
import type { User } from '../../core/workspace/format/parts'
import { type WorkspaceOptions, workspaceSchema } from '../../core/workspace/format/workspace'
import type { ResourceModel } from '../../core/workspace/model'
import { type Composed, type Draft, drop, type Option } from './draft'

export interface Target {
  database: Database
  catalog: Table[]
  user: User
}

export interface Settled {
  workspace: WorkspaceOptions
  resources: ResourceModel[]
}

interface Problem {
  place: Place
  message: string
}

/** Builds the draft as `check` would, and drops what is refused until nothing is. */
export async function settle(draft: Draft, target: Target): Promise<Settled> {
  for (;;) {
    const composed = draft.compose()
    const { data: workspace, error } = workspaceSchema.safeParse(composed.workspace)
    const { resources = [], problems } = workspace
      ? await build(workspace, target)
      : { problems: error.issues.flatMap(problemsOf) }
    if (workspace && problems.length === 0) return { workspace, resources }

    // One more resource on a table repeats the problems of the first, which are mended there.
    const own = problems.filter(
      ({ place: [part, name] }) =>
        part !== 'resources' || workspace?.resources?.[String(name)]?.table === undefined,
    )
    const blamed = (own.length > 0 ? own : problems).flatMap(({ place, message }) =>
      optionsAt(composed, place).map((option) => ({ option, message })),
    )
    if (blamed.length === 0)
      throw new Refusal('invalid', `No workspace can be made: ${problems[0]?.message}`)
    for (const { option, message } of blamed) drop(option, `"check" refuses it: ${message}`)
  }
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  const { path, message } = issue
  return issue.code === 'unrecognized_keys'
    ? issue.keys.map((key) => ({ place: [...path, key], message }))
    : [{ place: path, message }]
}

export async function build(
  options: WorkspaceOptions,
  { database, catalog, user }: Target,
): Promise<{ resources: ResourceModel[]; problems: Problem[] }> {
  const places = new Map<object, Place>()
  const { wholeResources, problems } = await buildBackOffice(
    database,
    // A build adds the declared keys to the tables that it is given.
    structuredClone(catalog),
    {
      options,
      problemAt(place, message) {
        const problem = { file: '', line: null, message }
        places.set(problem, place)
        return problem
      },
    },
    { user, readSettings: async () => ({}) },
  )
  return {
    resources: wholeResources,
    problems: problems.map((one) => ({ place: places.get(one) ?? [], message: one.message })),
  }
}

/** The options at or under a place, or else the innermost one that holds it, or else its neighbours. */
function optionsAt({ placed }: Composed, place: Place): Option[] {
  const startsWith = (long: Place, short: Place): boolean =>
    short.every((key, index) => String(key) === String(long[index]))
  for (let length = place.length; length > 0; length--) {
    const start = place.slice(0, length)
    const under = placed.filter((one) => startsWith(one.place, start))
    const exact = under.filter((one) => one.place.length === length)
    if (under.length > 0) return (exact.length > 0 ? exact : under).map(({ option }) => option)
  }
  return []
}
