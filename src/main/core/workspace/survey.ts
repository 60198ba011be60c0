import { named } from '@shared/resource'
import { OWN_SETTINGS } from '@shared/setting'
import type { Table } from '../../platform/database/catalog/catalog'
import { nameKey } from '../../platform/database/catalog/keyed'
import { addStatistics, mayHaveStatistics } from '../../platform/database/catalog/statistics'
import type { Database } from '../../platform/database/database'
import { hasOwnTable } from '../../platform/database/own-tables'
import { StatementError } from '../../platform/database/statement-error'
import type { Stores } from './apply/attachments'
import { probe, type Probe } from './apply/computed'
import { declareRelation } from './apply/declared-keys'
import { probeHooks } from './apply/hook-probes'
import { withType } from './apply/looks'
import { createReport, mistake, type Finding, type Report } from './apply/report'
import { findActionText, richTextsAmong } from './defaults/action-text'
import { findActiveStorage } from './defaults/active-storage'
import { recognise, type Recognised, tablesByFramework } from './defaults/frameworks'
import { namedTables } from './defaults/resources'
import type { ResourceOptions } from './format/resource'
import type { WorkspaceOptions } from './format/workspace'
import { impatient, type Impatient, markUnknownReferrers } from './impatient'
import { find } from './lookup'

/** A resource that the workspace has options for. */
export interface Entry {
  name: string
  table: Table
  options: ResourceOptions
  /** What the database made of each piece of SQL in its fields. */
  probes: Map<string, Probe>
}

/** All that has to be asked of the database. build.ts can then be run once for each point of view. */
export interface Survey {
  workspace: WorkspaceOptions
  tables: Table[]
  entries: Entry[]
  recognised: Recognised
  stores: Stores
  findings: Finding[]
  /** A lock kept a sample from being taken, or some SQL from being tried. */
  isIncomplete: boolean
}

/** Adds the keys that the workspace and the frameworks declare to `tables`, and tries the workspace's SQL. */
export async function survey(
  database: Database,
  tables: Table[],
  workspace: WorkspaceOptions,
): Promise<Survey> {
  const findings: Finding[] = []
  const [sampling, trying] = [impatient(database), impatient(database)]
  const recognised = recognise(tables)
  const entries = declareAll(workspace, tables, createReport(findings).at('resources'))
  await nameKeys(trying, entries, createReport(findings).at('resources'))
  await learnFromData(sampling, tables, recognised)

  await Promise.all(
    entries.flatMap(({ table, options, probes }) =>
      Object.values((table.readable && options.fields) || {})
        .flatMap(({ sql, sortBy }) => [sql, sortBy])
        .filter((text) => text !== undefined)
        .map(async (text) => probes.set(text, await probe(trying, table, text))),
    ),
  )
  await Promise.all(entries.map(({ options, probes }) => probeHooks(trying, options, probes)))
  const stores = await storesIn(sampling, tables, entries)
  markUnknownReferrers(tables, sampling)
  return {
    workspace,
    tables,
    entries,
    recognised,
    stores,
    findings,
    isIncomplete: trying.hasGivenUp || tables.some(({ unread }) => unread),
  }
}

/** A locked table, or statistics that are withheld, must not keep the database from opening. */
async function learnFromData(
  database: Impatient,
  tables: Table[],
  recognised: Recognised,
): Promise<void> {
  const measured = tables.filter(mayHaveStatistics)
  const reads = [
    ...tablesByFramework(tables, recognised).flatMap(([{ addKeys }, own]) =>
      addKeys ? database.read((run) => addKeys(own, tables, run)) : [],
    ),
    ...(measured.length > 0 ? [database.read((run) => addStatistics(run, measured))] : []),
  ]
  await Promise.all(reads.map((read) => read.catch(unlessStatementError)))
}

async function nameKeys(database: Impatient, entries: Entry[], report: Report): Promise<void> {
  for (const { name, table, options } of entries) {
    const key = report.at(name, 'key').attempt(() => {
      const given = [options.key ?? []].flat()
      for (const part of given) find(table.columns, part, `${table.name} has no column`)
      const own = table.keyed?.key ?? table.indexes.find(({ primary }) => primary)?.columns
      if (own && given.length > 0 && own.join() !== given.join())
        mistake(`${table.name} has a key already: ${own.join(', ')}.`)
      return own ? [] : given
    })
    if (key?.length)
      await database.read((run) => nameKey(run, table, key)).catch(unlessStatementError)
  }
}

/** Asks the database nothing unless there may be attachments. */
async function storesIn(database: Impatient, tables: Table[], entries: Entry[]): Promise<Stores> {
  const hasRails = tables.some(({ name }) => name === 'active_storage_blobs')
  const isDeclared = entries.some(({ options }) =>
    Object.values(options.fields ?? {}).some(({ attachment }) => attachment),
  )
  const texts = richTextsAmong(tables)
  const [activeStorage, hasOwnTables, actionText] = await Promise.all([
    hasRails
      ? database.read((run) => findActiveStorage(tables, run)).catch(unlessStatementError)
      : undefined,
    isDeclared && database.read((run) => hasOwnTable(run, 'files')),
    texts &&
      database
        .read((run) => findActionText(tables, texts, run))
        .catch((error: unknown) => unlessStatementError(error) ?? { texts, found: [] }),
  ])
  return { activeStorage, hasOwnTables, actionText }
}

/** An option may have failed only for want of what a lock withheld, and a write must not go without that option. */
export function holdBackWrites({ isIncomplete, entries }: Survey, findings: Finding[]): void {
  for (const { place } of isIncomplete ? findings : []) {
    const entry = place[0] === 'resources' && named(entries, String(place[1]))
    if (entry) entry.table.unread = 'definition'
  }
}

export function isAllReadable({ tables, isIncomplete }: Survey): boolean {
  return (
    !isIncomplete &&
    tables.every((table) => table.readable && table.columns.every(({ readable }) => readable))
  )
}

/** The survey as if the login could read everything. An option that fails there too is a mistake, and not a missing privilege. */
export function asAllReadable(found: Survey): Survey {
  const tables = structuredClone(found.tables)
  for (const item of tables.flatMap((table) => [table, ...table.columns])) item.readable = true
  const byId = new Map(tables.map((table) => [table.id, table]))
  const copyOf = (table: Table): Table => byId.get(table.id) ?? table
  const isMistake = (result: Probe): boolean =>
    typeof result === 'string' || result.kind !== 'forbidden'
  const entries = found.entries.map((entry) => ({
    ...entry,
    table: copyOf(entry.table),
    probes: new Map([...entry.probes].filter(([, result]) => isMistake(result))),
  }))
  const { activeStorage, actionText } = found.stores
  const attached = activeStorage?.found.map((one) => ({ ...one, table: copyOf(one.table) })) ?? []
  const stores = {
    ...found.stores,
    actionText: actionText && { ...actionText, texts: copyOf(actionText.texts) },
    activeStorage: activeStorage && {
      ...activeStorage,
      found: attached,
      blobs: copyOf(activeStorage.blobs),
      attachments: copyOf(activeStorage.attachments),
    },
  }
  return { ...found, tables, entries, stores }
}

/** Finds each configured resource's table, and gives it the relations that are declared on it. */
function declareAll(workspace: WorkspaceOptions, tables: Table[], report: Report): Entry[] {
  const known = namedTables(tables)
  const tableOf = (name: string): Table =>
    find(known, workspace.resources?.[name]?.table ?? name, 'There is no table').table
  return report.entries(workspace.resources, (name, own, here) => {
    const options =
      own.table === undefined || own.table === name
        ? own
        : inherit(workspace.resources?.[own.table] ?? {}, own)
    if (options.table === OWN_SETTINGS && !named(known, OWN_SETTINGS))
      mistake('These settings need Backdesk’s own tables. Run "backdesk migrate".')
    const table = tableOf(name)
    if (options.table !== undefined && options.table !== name && named(known, name))
      mistake(`${name} is a table of its own. Give this resource another name.`)
    const fields = here.at('fields').entries(options.fields, (role, field) => {
      declareRelation(table, role, field, tableOf)
      return [role, withType(workspace, field)] as const
    })
    const probes = new Map<string, Probe>()
    return { name, table, options: { ...options, fields: Object.fromEntries(fields) }, probes }
  })
}

/** One more resource on a table starts from the table's own, so that it cannot be a way round a hash or a hook. */
function inherit(base: ResourceOptions, own: ResourceOptions): ResourceOptions {
  const { label, singular, hint, hidden, where, scopes, list, menu, parent, singleton, ...shared } =
    base
  const fields = Object.keys({ ...base.fields, ...own.fields }).map((name) => [
    name,
    { ...base.fields?.[name], ...own.fields?.[name] },
  ])
  const hooks = (base.hooks ?? own.hooks) && { ...base.hooks, ...own.hooks }
  return {
    ...shared,
    ...own,
    hooks,
    fields: Object.fromEntries(fields),
    rules: [...(own.rules ?? []), ...(base.rules ?? [])],
  }
}

function unlessStatementError(error: unknown): undefined {
  if (!(error instanceof StatementError)) throw error
}
