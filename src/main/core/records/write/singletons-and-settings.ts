import { isSecret } from '@shared/field-types'
import { complaint, t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import type { Key } from '@shared/record'
import { named } from '@shared/resource'
import { SETTING_NAME } from '@shared/setting'
import type { Table } from '../../../platform/database/catalog/catalog'
import { integer, parameter, sql, type Sql } from '../../../platform/database/sql'
import { isSecretSetting } from '../../workspace/apply/settings'
import type { Values } from '../../workspace/format/parts'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import { column, from } from '../columns'
import { problemOn } from '../field-problems'
import { hasKeyAmong } from '../identity'
import { baseSql } from '../policy-sql'
import { typedField } from '../setting-fields'
import { decodeSetting } from '../setting-values'
import { sourceOf } from '../source-of'
import {
  batchOf,
  checkEach,
  storedRecords,
  valuesAfter,
  type Batch,
  type PendingRecord,
} from './batch'
import { explainFailure } from './isolation'
import { lockRelatedTables } from './related-locks'
import { validate } from './validation'
import type { Writing } from './writing'

/** What holds for singletons and tables of settings, whichever way they are written to. */

/** Any number will do, as long as every desk uses the same one. */
const LOCKS = 0x6261636b

export function pagesOn({ session }: Writing, table: Table): ResourceModel[] {
  return session.wholeResources.filter(
    (one) => one.table === table && (one.singleton ?? one.settings),
  )
}

/** Takes an advisory lock on a singleton, a table of settings or a view whose rows cannot be locked. No constraint may keep two writers apart there. */
export async function lockForOneWriter(
  writing: Writing,
  table = writing.resource.table,
): Promise<void> {
  const hasPages = pagesOn(writing, table).length > 0
  const related = lockRelatedTables(writing, [table])
  if (!hasPages && table.keyed?.isDirect !== false) return related
  if (hasPages) writing.afterCommit.add(writing.session.settingsChanged)
  await Promise.all([
    related,
    writing.run(
      sql`select pg_advisory_xact_lock(${integer(LOCKS)}, ${parameter(table.id)}::oid::int)`,
    ),
  ])
}

export async function expectNoSecond(batch: Batch): Promise<void> {
  const { writing, operation } = batch
  const pages = pagesOn(writing, writing.resource.table)
  // A singleton that has two records already can still be edited.
  if (pages.some(({ settings }) => settings ?? operation === 'create'))
    await expectNoSecondIn(
      writing,
      storedRecords(batch).map(({ key }) => key),
    )
}

/** Refuses a second singleton record, or two settings of one name. The caller holds the table's lock. `keys` says which, if that is known. */
export async function expectNoSecondIn(writing: Writing, keys: Key[] = []): Promise<void> {
  for (const page of pagesOn(writing, writing.resource.table)) {
    const source = sourceOf(page)
    const where = hasKeyAmong(source, keys)
    const { settings } = page.behaviour
    const name = settings && column(source, settings.key.name)
    const { count } = await writing.run(
      name
        ? sql`select from ${from(source)} where ${baseSql(source)} and ${name} in (select ${name} from ${from(source)} where ${where})
            group by ${name} having count(*) > 1`
        : sql`select from ${from(source)} where ${baseSql(source)} offset 1 limit 1`,
    )
    if (count > 0)
      throw settings
        ? Refusal.ofFields([
            { field: settings.key.name, message: t('Another setting already has this name.') },
          ])
        : onlyOne(page)
  }
}

export function onlyOne({ label }: ResourceModel): Refusal {
  return new Refusal(
    'forbidden',
    t('{label} has exactly one record, so none can be added or deleted.', { label }),
  )
}

/** Before rows are deleted. A setting is noted, so that it is not seeded again. */
export async function beforeRemoval(writing: Writing, where: Sql): Promise<void> {
  const { resource, run, journal } = writing
  for (const page of pagesOn(writing, resource.table)) {
    const source = sourceOf(page)
    const { settings } = page.behaviour
    if (settings && journal.isKept) await run(noteSeeds(page, where))
    if (
      !settings &&
      (await run(sql`select from ${from(source)} where ${where} and ${baseSql(source)}`)).count > 0
    )
      throw onlyOne(page)
  }
}

export function noteSeeds(page: ResourceModel, where: Sql): Sql {
  const source = sourceOf(page)
  const name = column(source, page.behaviour.settings?.key.name ?? '')
  return sql`insert into backdesk.seeds select ${parameter(page.table.schema)}, ${parameter(page.table.name)}, ${name}
    from ${from(source)} where ${where} and ${name} is not null on conflict do nothing`
}

/** A setting has a well-formed name that is its page's, and a value of its declared type. */
export function checkSettings({ writing, records }: Batch): Promise<void> | void {
  if (pagesOn(writing, writing.resource.table).length > 0)
    return checkEach(records, (record) => checkSetting(writing, record))
}

async function checkSetting(writing: Writing, pending: PendingRecord): Promise<void> {
  const { changes, before } = pending
  const record = valuesAfter(pending)
  const { resource } = writing
  const pages = pagesOn(writing, resource.table).flatMap(
    ({ behaviour }) => behaviour.settings ?? [],
  )
  const [settings] = resource.behaviour.settings ? [resource.behaviour.settings] : pages
  if (!settings) return
  const name = record[settings.key.name] ?? ''
  const declared = [settings, ...pages]
    .flatMap((page) => page.declared)
    .find(({ field }) => field.name === name)
  const refuse = (field: string, message: string): Refusal => Refusal.ofFields([{ field, message }])

  const isNamed = named(changes, settings.key.name) !== undefined
  if (isNamed && (!SETTING_NAME.test(name) || name.length > LIMITS.settingName))
    throw refuse(
      settings.key.name,
      t(
        'A name starts with a letter, and has only letters and digits with _ . : or - between them, {limit} at most.',
        { limit: LIMITS.settingName },
      ),
    )
  if (
    isNamed &&
    resource.settings &&
    (resource.settings.isCustom
      ? settings.elsewhere.includes(name)
      : !settings.declared.some((own) => own === declared))
  )
    throw refuse(
      settings.key.name,
      t('{name} is not a setting of {label}.', { name, label: resource.label }),
    )
  const { type: typeColumn = '' } = settings.columns
  const fieldOf = (row: Values): FieldModel | undefined => {
    const one = row[settings.key.name] ?? ''
    const own = [settings, ...pages]
      .flatMap((page) => page.declared)
      .find(({ field }) => field.name === one)
    return typedField(resource, settings, one, own, row[typeColumn])
  }
  const holdsSecret = (row: Values): boolean => {
    const own = fieldOf(row)
    return own ? isSecret(own) : isSecretSetting(row[settings.key.name] ?? '')
  }
  if (pending.request.operation === 'update' && holdsSecret(before) && !holdsSecret(record))
    throw isNamed
      ? refuse(settings.key.name, t('Under this name its secret would be shown.'))
      : refuse(typeColumn, t('With this type its secret would be shown.'))
  const field = fieldOf(record)
  if (!field || !(isNamed || named(changes, settings.value.name) || named(changes, typeColumn)))
    return

  const decoded = decodeSetting(settings, field, record[settings.value.name] ?? null)
  const form = { ...resource, fields: [field], relations: [] }
  const change = {
    name,
    value: decoded === undefined ? (record[settings.value.name] ?? null) : decoded,
  }
  const onForm: Writing = { ...writing, resource: form, cause: { kind: 'input' } }
  await validate(batchOf(onForm, [{ operation: 'update', changes: [change] }])).catch(
    (error: unknown) => {
      throw refuse(settings.value.name, explainFailure([onForm], error).message)
    },
  )
  if (decoded === undefined)
    throw refuse(
      settings.value.name,
      problemOn(form, field, complaint('{subject} is not valid.')).message,
    )
}
