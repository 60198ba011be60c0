import { overrules } from '@shared/conflict'
import type { Change, Inputs } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import type { Recorded } from '@shared/history'
import { complaint, t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Setting } from '@shared/setting'
import { shortened } from '@shared/wording'
import { column } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { identifier, join, parameter, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { problemOn } from '../../core/records/field-problems'
import { allowedSql, baseSql } from '../../core/records/policy-sql'
import type { Session } from '../../core/records/session'
import { customField } from '../../core/records/setting-fields'
import { encodeSetting } from '../../core/records/setting-values'
import { into, tableName } from '../../core/records/source'
import {
  apply,
  checkAllowed,
  checkForm,
  lockForOneWriter,
  write,
  writingWithoutRole,
  type Writing,
} from '../../core/records/write'
import { asPermitted, wholeResourceOf } from '../../core/workspace/guard'
import { findField, findResource } from '../../core/workspace/lookup'
import type { FieldModel, PermittedResource } from '../../core/workspace/model'
import {
  fieldOfSetting,
  readStored,
  settingsOf,
  typeOfNewRow,
  valueOfSetting,
  type StoredSetting,
} from './stored'

/** A page of settings, read and saved. */

export function listSettings(
  session: Session,
  { resource }: Inputs['settings.list'],
  signal?: AbortSignal,
): Promise<Setting[]> {
  const permittedResource = findResource(session.resources, resource)
  const settings = settingsOf(permittedResource)
  return session.database.read(async (run) => {
    const [stored, visible] = await Promise.all([
      readStored(run, wholeResourceOf(permittedResource)),
      permittedResource.behaviour.guard &&
      (settings.columns.default ?? settings.columns.description)
        ? readStored(run, permittedResource)
        : undefined,
    ])
    const names = [
      ...new Set([
        ...settings.declared.map(({ field }) => field.name),
        ...stored.map(({ name }) => name),
      ]),
    ]
    const rights = await rightsOn(
      run,
      permittedResource,
      names.filter((name) => !named(stored, name)),
    )
    return names.flatMap((name): Setting | [] => {
      const may = rights(name)
      if (!may.read) return []
      const row = named(stored, name)
      const declared = settings.declared.find(({ field }) => field.name === name)
      // The role may hide these two columns.
      const { fallback = null, description = null } = named(visible ?? stored, name) ?? {}
      const { column, large, behaviour, ...field } = fieldOfSetting(
        permittedResource,
        name,
        row && { ...row, fallback, description },
      )
      const value = valueOfSetting(settings, { ...field, column, large, behaviour }, row)
      const updatable =
        may.update &&
        permittedResource.can.update &&
        findField(permittedResource, settings.value.name).updatable
      return {
        field: { ...field, updatable, default: isSecret(field) ? null : field.default },
        group: declared?.group ?? '',
        value: value === undefined ? (row?.text ?? fallback) : value,
        isStored: row !== undefined,
        isDeclared: declared !== undefined,
        isMisfit: value === undefined,
        mayRemove: row !== undefined && may.delete && permittedResource.can.delete,
      }
    })
  }, signal)
}

/** A setting that is not stored is judged as a row that has only its name. */
async function rightsOn(
  run: Run,
  permittedResource: PermittedResource,
  missing: string[],
): Promise<(name: string) => Record<'read' | 'update' | 'delete', boolean>> {
  if (!permittedResource.behaviour.guard) return () => ({ read: true, update: true, delete: true })
  const { key, value } = settingsOf(permittedResource)
  const source = sourceOf(permittedResource)
  const tests = join([
    column(source, key.name),
    allowedSql(source, 'read'),
    allowedSql(source, 'update', value.name),
    allowedSql(source, 'delete'),
  ])
  const bare = parameter(JSON.stringify(missing.map((name) => ({ [key.name]: name }))))
  const { rows } = await run(sql`select ${tests} from ${into(source)} where ${baseSql(source)}
    union all select ${tests} from json_populate_recordset(null::${tableName(permittedResource.table)}, ${bare}) as ${identifier(source.alias)}`)
  return (name) => {
    const [, read, update, remove] = rows.find(([found]) => found === name) ?? []
    return { read: read === 't', update: update === 't', delete: remove === 't' }
  }
}

export async function saveSettings(
  session: Session,
  input: Inputs['settings.save'],
): Promise<Recorded> {
  const { changes = [], add, remove: unwanted, reason, dryRun, agreed } = input
  const action = changes.length > 0 ? 'update' : add ? 'create' : 'delete'
  const [, recorded] = await write(
    session,
    input.resource,
    { action, reason, dryRun, agreed },
    async (writing) => {
      const { run, resource, permittedResource } = writing
      const settings = settingsOf(permittedResource)
      await lockForOneWriter(writing)
      const [stored, visible] = await Promise.all([
        readStored(run, resource),
        readStored(run, permittedResource),
      ])
      const isKnown = (name: string): boolean =>
        named(stored, name)
          ? named(visible, name) !== undefined
          : settings.declared.some(({ field }) => field.name === name)
      const missing = (name: string): Refusal =>
        new Refusal(
          'not-found',
          t('{name} is not a setting of {label}.', {
            name: shortened(name, 100),
            label: permittedResource.label,
          }),
        )
      const edits = changes.map((change) => {
        if (!isKnown(change.name)) throw missing(change.name)
        const row = named(stored, change.name)
        return { change, row, field: fieldOfSetting(resource, change.name, row) }
      })
      await checkValues(writing, edits)
      for (const edit of edits) await store(writing, edit, stored).catch(placedOn(edit.field))

      if (add) {
        const field =
          settings.declared.find((one) => one.field.name === add.name)?.field ??
          customField(resource, add.name, add.type)
        await checkValues(writing, [
          { field: { ...field, name: 'value' }, change: { name: 'value', value: add.value } },
        ])
        const values = [
          { name: settings.key.name, value: add.name },
          { name: settings.value.name, value: encodeSetting(settings, field, add.value, null) },
        ]
        const given = typeOfNewRow(resource, field, stored)
        await apply(writing, [{ operation: 'create', changes: values, given }]).catch(
          (error: unknown) => {
            const { kind, message, problems } = Refusal.from(error)
            if (problems.length === 0) throw error
            throw new Refusal(
              kind,
              message,
              problems.map((problem) => ({
                ...problem,
                field: problem.field === settings.key.name ? 'name' : 'value',
              })),
            )
          },
        )
      }
      if (unwanted === undefined) return
      const row = named(visible, unwanted)
      if (!row) throw missing(unwanted)
      await apply(writing, [{ operation: 'delete', key: row.key, changes: [] }])
    },
  )
  return recorded
}

interface Edit {
  field: FieldModel
  change: Change
  row?: StoredSetting
}

/** Finds every problem first, so that the page shows them together. */
export async function checkValues(writing: Writing, edits: Edit[]): Promise<void> {
  const settings = settingsOf(writing.resource)
  const form = {
    ...writing.resource,
    fields: edits.map(({ field }) => field),
    relations: [],
    hasRules: false,
  }
  await checkForm(
    writing,
    // Whether the role may change a setting is asked when it is stored.
    asPermitted(form),
    'update',
    edits.map(({ change }) => change),
  )
  const conflicts = edits.flatMap(({ field, change, row }) => {
    const decoded = valueOfSetting(settings, field, row)
    const theirs = decoded === undefined ? (row?.text ?? row?.fallback ?? null) : decoded
    return row?.isSecret || !overrules(field, change, theirs)
      ? []
      : { ...problemOn(form, field, complaint('{subject} was changed by someone else.')), theirs }
  })
  if (conflicts.length > 0) throw Refusal.ofFields(conflicts, 'conflict')
}

async function store(
  writing: Writing,
  { field, change, row }: Edit,
  stored: StoredSetting[],
): Promise<void> {
  const { resource } = writing
  const settings = settingsOf(resource)
  const value = {
    name: settings.value.name,
    value: encodeSetting(settings, field, change.value, row?.text ?? row?.fallback ?? null),
  }
  if (row)
    return void (await apply(writing, [{ operation: 'update', key: row.key, changes: [value] }]))
  // To its user a declared setting is there already, so it is allowed, and undone, as an update is.
  const adding = writingWithoutRole(writing, resource, { kind: 'action', permission: 'update' })
  const given = [
    { name: settings.key.name, value: field.name },
    value,
    ...typeOfNewRow(resource, field, stored),
  ]
  const [key = []] = await apply(adding, [{ operation: 'create', changes: [], given }])
  await checkAllowed(writing, key, [value])
}

function placedOn({ name, label }: FieldModel): (error: unknown) => never {
  return (error) => {
    const refusal = Refusal.from(error)
    if (refusal.kind !== 'invalid') throw error
    throw new Refusal('invalid', `${label}: ${refusal.message}`, [
      { field: name, message: refusal.message },
    ])
  }
}
