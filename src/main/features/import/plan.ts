import { LRUCache } from 'lru-cache'
import type { Inputs } from '@shared/contract'
import { isMoment } from '@shared/field-types'
import { fileOptionsSchema, type ImportOptions, type Mapping, type Question } from '@shared/import'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { inSentence, listed, shortened } from '@shared/wording'
import { ReadOnlyConnection } from '../../platform/database/statement-error'
import { isLeftToDatabase, labelFor } from '../../core/records/field-problems'
import type { Session } from '../../core/records/session'
import type { Cause } from '../../core/records/write'
import { formField } from '../../core/workspace/apply/terms'
import { mayImport, mayRestore } from '../../core/workspace/apply/transfer'
import { isRequired } from '../../core/workspace/defaults/fields'
import { isUsualStamp } from '../../core/workspace/defaults/stamps'
import { asPermitted, wholeResourceOf } from '../../core/workspace/guard'
import { findRelation, findResource } from '../../core/workspace/lookup'
import type { ImportModel, PermittedResource, ResourceModel } from '../../core/workspace/model'
import type { Grid, Rows } from './formats/grid'
import { normalName } from './formats/header'
import { openGrid, type ImportFile } from './formats/open'
import { keyAmong, offeredKeys } from './keys'
import { mapColumns, type Mapped } from './mapping'
import type { Remarks } from './remarks'
import { tableBody } from './table-body'
import { columnsSetBy, matcherFor, targetsIn, type Target } from './targets'
import { surveyColumns, type Conventions } from './values/conventions'
import { readerFor, type Reader } from './values/readers'

/** Everything that is decided about an import before a row is written. */

export interface Plan {
  /** `owner` is the resource that was asked for. `permittedResource` takes the rows, and is the staging table if there is one. */
  owner: PermittedResource
  permittedResource: PermittedResource
  settings: ImportModel
  options: ImportOptions
  grid: Grid
  /** The grid's rows, without totals and footnotes. */
  rows: (remarks?: Remarks) => Rows
  columns: (Mapped & { read?: Reader; conventions?: Conventions })[]
  targets: Target[]
  /** The columns that get a value from the file or from a constant. */
  filled: string[]
  keys: string[][]
  /** The unique key by which duplicates are found. */
  key: string[]
  /** The columns that an update leaves alone. */
  notUpdated: string[]
  question?: Question
  problems: string[]
}

export type ImportRequest = Inputs['imports.inspect']

export function importable(
  session: Session,
  name: string,
): Pick<Plan, 'owner' | 'permittedResource' | 'settings'> {
  const owner = findResource(session.resources, name)
  const settings = owner.behaviour.import
  if (settings && mayImport(owner))
    return {
      owner,
      settings,
      permittedResource:
        settings.staging === undefined
          ? owner
          : // The role's grant is on the resource, and not on its staging table.
            asPermitted(findResource(session.wholeResources, settings.staging)),
    }
  if (session.database.readOnly) throw new ReadOnlyConnection()
  if (!settings || owner.singleton)
    throw new Refusal(
      'forbidden',
      t('The workspace does not allow this for {label}.', { label: owner.label }),
    )
  const byRole = t('Importing takes a role that can import {things}, and create or update them.', {
    things: inSentence(owner.label),
  })
  throw new Refusal(
    'forbidden',
    owner.behaviour.guard
      ? byRole
      : (owner.readOnlyReason ?? t('Your database login is not allowed to do this.')),
  )
}

function expectRestore(resource: ResourceModel, { onDuplicate }: ImportOptions): void {
  if (!mayRestore(resource))
    throw new Refusal(
      'forbidden',
      t(
        'Restoring takes the permission import_restore on {things}, and the right to create them.',
        {
          things: inSentence(resource.label),
        },
      ),
    )
  if (onDuplicate === 'update')
    throw new Refusal(
      'invalid',
      t('A restore only adds records. It cannot update those that exist.'),
    )
}

export function causeOf({ restore }: ImportOptions): Cause {
  return { kind: restore ? 'restore' : 'import' }
}

/** Cached, because the dialog inspects the same file again after every choice. */
const grids = new LRUCache<string, Grid>({ max: 4, ttl: 600_000 })

export async function planImport(
  session: Session,
  file: ImportFile,
  request: ImportRequest,
  remembered: Mapping,
): Promise<Plan> {
  const { owner, permittedResource, settings: own } = importable(session, request.resource)
  if (request.options.restore) expectRestore(owner, request.options)
  // A restore reads an export, so what the workspace says about other files does not apply.
  const settings: ImportModel = request.options.restore ? { statements: [] } : own
  const { csv, headers, onDuplicate, key, updateOnly, rewrites = {}, values = {} } = settings
  const given = Object.fromEntries(
    Object.entries(request.options).filter(([, value]) => value !== undefined),
  )
  const options: ImportOptions = {
    ...csv,
    headers,
    onDuplicate,
    key,
    updateOnly,
    ...given,
    timeZone: csv?.timeZone ?? request.options.timeZone,
  }
  const { map = [], set = [] } = options
  const usual = [
    ...remembered,
    ...Object.entries(rewrites).map(([header, target]) => ({ header, target })),
  ]
  const targets = targetsIn(permittedResource)
  const match = matcherFor(targets)
  const mappedNames = new Set([...usual, ...map].map(({ header }) => normalName(header)))

  const fileOptions = fileOptionsSchema.parse(options)
  const id = JSON.stringify([file.scratch, permittedResource.name, fileOptions])
  const grid =
    grids.get(id) ??
    (await openGrid(
      file,
      fileOptions,
      (header) => match(header) !== undefined || mappedNames.has(normalName(header)),
    ))
  grids.set(id, grid)

  const { columns, problems } = mapColumns(grid, targets, map, usual)
  const fields = columns.map(({ target }) =>
    target?.kind === 'field' ? target.field : target?.kind === 'lookup' ? target.by : undefined,
  )
  const rows: Plan['rows'] = (remarks) => tableBody(grid, fields, options, remarks).rows
  const { conventions, question } = await surveyColumns({ ...grid, rows: rows() }, fields, options)
  const fromFile = columns.flatMap(({ target }) => columnsSetBy(target))
  const fixed = [...set.map(({ name }) => name), ...Object.keys(values)].map(
    (name) =>
      formField(
        permittedResource === owner && Object.hasOwn(values, name)
          ? wholeResourceOf(permittedResource)
          : permittedResource,
        name,
      ).name,
  )
  const inherited = request.within
    ? findRelation(
        findResource(session.resources, request.within.resource),
        request.within.relation,
      ).targetColumns
    : []
  const filled = [...new Set([...fromFile, ...fixed, ...inherited])]
  for (const { name } of set.filter((one) =>
    fromFile.includes(formField(permittedResource, one.name).name),
  ))
    problems.push(
      t('{field} has a constant and a column. Leave one of them out.', {
        field: formField(permittedResource, name).label,
      }),
    )

  const unknown = columns
    .filter(({ unmapped }) => unmapped === 'unknown')
    .map(({ header }) => `“${header}”`)
  if (fromFile.length === 0 && grid.headers.length > 0)
    problems.push(
      t(
        'None of the file’s columns matches a field: {headers}. Map them, or name them if the file has no header.',
        { headers: shortened(grid.headers.join(', '), 300) },
      ),
    )
  else if (unknown.length > 0 && !options.skipUnknown)
    problems.push(
      t('These columns match no field: {headers}. Map them or skip them.', {
        headers: shortened(unknown.join(', '), 500),
      }),
    )

  const { notUpdated, problems: updateProblems } = columnsNotUpdated(
    [...fromFile, ...set.map(({ name }) => formField(permittedResource, name).name)],
    match,
    options,
  )
  problems.push(...updateProblems)
  const keys = offeredKeys(permittedResource, filled)
  const chosen = keyAmong(permittedResource, keys, options)
  if (typeof chosen === 'string') problems.push(chosen)
  else if (fromFile.length > 0)
    problems.push(...missingColumns(permittedResource, settings, filled, options))
  return {
    ...{
      owner,
      permittedResource,
      settings,
      options,
      grid,
      rows,
      targets,
      filled,
      notUpdated,
      keys,
      problems,
    },
    key: Array.isArray(chosen) ? chosen : [],
    question:
      question ?? (typeof chosen === 'object' && !Array.isArray(chosen) ? chosen : undefined),
    columns: columns.map((column, index) => {
      const [field, own] = [fields[index], conventions[index]]
      return field && own
        ? {
            ...column,
            conventions: own,
            read: readerFor({
              field,
              conventions: own,
              options,
              isPointUsual: grid.isPointUsual,
              isRepeated: grid.lists?.has(column.header),
            }),
          }
        : column
    }),
  }
}

/** The columns that the import fills, but that `updateOnly` leaves out of updates. */
function columnsNotUpdated(
  given: string[],
  match: (name: string) => Target | undefined,
  { updateOnly, onDuplicate }: ImportOptions,
): { notUpdated: string[]; problems: string[] } {
  if (!updateOnly || onDuplicate !== 'update') return { notUpdated: [], problems: [] }
  const chosen = updateOnly.flatMap((name) => columnsSetBy(match(name)))
  return {
    notUpdated: given.filter((name) => !chosen.includes(name)),
    problems: updateOnly
      .filter((name) => !columnsSetBy(match(name)).some((one) => given.includes(one)))
      .map((name) => t('“{name}” is to be updated, but no column goes into it.', { name })),
  }
}

/** Required fields that the file lacks. They are reported once here, instead of for every row. */
function missingColumns(
  permittedResource: ResourceModel,
  settings: ImportModel,
  filled: string[],
  { onDuplicate, restore }: ImportOptions,
): string[] {
  const { behaviour, hasRules } = wholeResourceOf(permittedResource)
  const mayBeFilled =
    !restore && (settings.beforeBatch ?? behaviour.hooks?.beforeCreate ?? hasRules)
  if (onDuplicate === 'update' || mayBeFilled) return []
  const missing = asImported(permittedResource, settings).fields.filter(
    (field) =>
      (restore ? isRequired(field.column) : field.required) &&
      !filled.includes(field.name) &&
      !isLeftToDatabase(permittedResource, field),
  )
  return missing.length > 0
    ? [
        t('The file has no column for {fields}, which every record needs.', {
          fields: listed(missing.map((field) => labelFor(permittedResource, field))),
        }),
      ]
    : []
}

/** The resource without its validations, or with other timestamps, where the workspace says so. */
export function asImported<One extends ResourceModel>(
  resource: One,
  { validate = true, timestamps }: ImportModel,
): One {
  if (validate && timestamps === undefined) return resource
  const fields = resource.fields.map((field) => {
    const automatic =
      timestamps === undefined || !isMoment(field)
        ? field.automatic
        : timestamps && (field.automatic || isUsualStamp(field.name))
    const required =
      !automatic &&
      !field.behaviour.isOptional &&
      (validate && !field.automatic ? field.required : isRequired(field.column) && !field.default)
    return {
      ...field,
      automatic,
      required,
      behaviour: { ...field.behaviour, validate: validate ? field.behaviour.validate : undefined },
    }
  })
  return { ...resource, fields, hasRules: validate && resource.hasRules }
}
