import { isLegible } from '@shared/field-types'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { baseSql } from '../../core/records/policy-sql'
import { sourceOf } from '../../core/records/source-of'
import type { Database } from '../../platform/database/database'
import type { Run } from '../../platform/database/transaction'
import { valuesOf } from '../../core/records/context'
import { NO_TITLE } from '../../core/records/read/by-keys'
import { readPage } from '../../core/records/read/page'
import { startingValues } from '../../core/records/field-problems'
import type { Values } from '../../core/workspace/format/parts'
import { storedFields, type ResourceModel } from '../../core/workspace/model'
import { fieldOfSetting, readStored, settingsOf, valueOfSetting } from './stored'

/** What `$settings.…` and a function's `settings` hold: each under its own name, and after its resource's. */
export async function readSettings(
  database: Pick<Database, 'read'>,
  resources: ResourceModel[],
): Promise<Values> {
  const holders = resources.filter(
    ({ singleton, settings, table }) => (singleton ?? settings) && !table.isLocked,
  )
  const found = await Promise.all(
    holders.map(async (resource) => {
      const values = await database
        .read((run) => (resource.singleton ? ofSingleton : ofPage)(run, resource))
        .catch((error: unknown) => {
          // One table that cannot be read must not keep the others from opening. Its settings have no value.
          if (Refusal.from(error).kind === 'connection') throw error
          return []
        })
      return values.flatMap(([name, value]) => [
        [name, value],
        [`${resource.name}.${name}`, value],
      ])
    }),
  )
  // Of two with one name, the first resource's wins.
  return Object.fromEntries(found.reverse().flat())
}

async function ofSingleton(run: Run, resource: ResourceModel): Promise<[string, Value][]> {
  const source = sourceOf(resource)
  const fields = storedFields(resource).filter(isLegible)
  const request = {
    projection: { fields, relations: [], clip: null, display: NO_TITLE },
    sort: null,
    limit: 1,
  }
  const {
    rows: [row],
  } = await readPage(run, { source, where: baseSql(source) }, request)
  const values = row ? valuesOf(row.cells) : startingValues(resource)
  return fields.map(({ name }) => [name, values[name] ?? null])
}

async function ofPage(run: Run, resource: ResourceModel): Promise<[string, Value][]> {
  const settings = settingsOf(resource)
  const stored = await readStored(run, resource)
  return [
    ...new Set([
      ...settings.declared.map(({ field }) => field.name),
      ...stored.map(({ name }) => name),
    ]),
  ].map((name) => {
    const row = named(stored, name)
    return [
      name,
      row?.isSecret
        ? null
        : (valueOfSetting(settings, fieldOfSetting(resource, name, row), row) ?? null),
    ]
  })
}
