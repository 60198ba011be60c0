import type { Inputs } from '@shared/contract'
import { amountOf } from '@shared/divided'
import { isSecret } from '@shared/field-types'
import type { ImportResult, Mapping } from '@shared/import'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { MASK, type Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { shortened } from '@shared/wording'
import type { ImportModel } from '../../core/workspace/model'
import { authored, sql } from '../../platform/database/sql'
import type { Job } from '../../core/records/jobs'
import type { Session } from '../../core/records/session'
import {
  addToTimelines,
  lockForOneWriter,
  recordingAuthoredSql,
  write,
  writingTo,
  writingWithoutRole,
  type Writing,
} from '../../core/records/write'
import { wholeResourceOf } from '../../core/workspace/guard'
import { userValues } from '../../core/workspace/user'
import { constantsOf } from './constants'
import { startCreating } from './creating'
import { findDuplicates, rounds, updateDuplicates, type Duplicate } from './duplicates'
import { Ambiguity } from './formats/grid'
import type { ImportFile } from './formats/open'
import { hooksFor } from './hooks'
import { lookupsFor } from './lookups'
import { asImported, causeOf, planImport, type Plan } from './plan'
import { startRejected } from './rejected'
import { startRemarks, type Remarks } from './remarks'
import { deleteAll } from './replace'
import { isGood, rowLayoutOf, readBatches, type Batch, type ImportRow } from './rows'

/** An import from its first row to its last, in one transaction. A dry run is the same, rolled back. */

class RolledBack extends Error {
  constructor(readonly result: ImportResult) {
    super()
  }
}

export async function runImport(
  session: Session,
  file: ImportFile,
  request: Inputs['imports.run'],
  remembered: Mapping,
  job: Job,
): Promise<ImportResult> {
  const plan = await planImport(session, file, request, remembered)
  if (plan.question) throw new Ambiguity(plan.question)
  if (plan.problems.length > 0) throw Refusal.ofLines('invalid', plan.problems)
  const { reason, dryRun, agreed } = request
  const intent = {
    action: 'import',
    input: { file: file.name },
    reason,
    dryRun,
    agreed,
    signal: job.signal,
  }
  try {
    const [result, recorded] = await write(session, plan.owner.name, intent, async (writing) => {
      const remarks = startRemarks()
      const loaded = {
        ...(await load(writing, file, plan, request, job, remarks)),
        remarks: remarks.all(),
      }
      if (loaded.outcome === 'refused' && !dryRun) throw new RolledBack(loaded)
      return loaded
    })
    const { consequences = [], undo } = recorded.report ?? {}
    const keys = dryRun ? [] : result.keys
    return { ...result, ...recorded, keys, effects: consequences, notes: undo?.notes ?? [] }
  } catch (error) {
    if (error instanceof RolledBack) return { ...error.result, keys: [] }
    throw error
  }
}

async function load(
  outer: Writing,
  file: ImportFile,
  plan: Plan,
  request: Inputs['imports.run'],
  job: Job,
  remarks: Remarks,
): Promise<ImportResult> {
  const { settings, options, permittedResource } = plan
  const { within, dryRun: isDryRun } = request
  const { statements, errorLimit = options.skipBad ? Infinity : LIMITS.importErrors } = settings
  const isStaged = permittedResource !== plan.owner
  const resource = asImported(wholeResourceOf(permittedResource), settings)
  const cause = isStaged ? { kind: 'effect' as const } : causeOf(options)
  const writing = permittedResource.behaviour.guard
    ? { ...writingTo(outer, permittedResource, cause), resource }
    : writingWithoutRole(outer, resource, cause)
  const result: ImportResult = {
    outcome: 'refused',
    created: 0,
    updated: 0,
    skipped: 0,
    rejected: 0,
    deleted: 0,
    effects: [],
    isCut: false,
    errors: [],
    updates: [],
    keys: [],
    notes: [],
    remarks: [],
  }

  await lockForOneWriter(writing)
  // A deferred constraint would fail only at the end, and for no row in particular.
  await outer.run(sql`set constraints all immediate`)
  const constants = await constantsOf(writing, plan, within)
  const loading = { writing, plan, trusted: constants.trusted, layout: rowLayoutOf(plan, resource) }
  const { layout } = loading
  const call = hooksFor(outer, loading, { parent: constants.parent, counts: result })
  const gap = gapOfImport(settings)
  if (gap ?? (isStaged || statements.length > 0))
    addToTimelines(outer, [], { permission: 'import', gap })
  await call('beforeImport')
  if (options.replace) result.deleted = await deleteAll(writing, request)

  const lookUp = lookupsFor(writing, plan, layout, constants.values)
  const creating = await startCreating(loading)
  const addRejected = await startRejected(file, plan)
  const allKeys: Key[] = []

  async function writeRows({ rows, readAhead }: Batch): Promise<void> {
    await lookUp(rows)
    await call('beforeBatch', rows.filter(isGood))
    const keys: Key[] = []
    for (const round of rounds(loading, rows.filter(isGood))) {
      const duplicates =
        plan.key.length > 0 ? await findDuplicates(loading, round) : new Map<ImportRow, Duplicate>()
      const changed = [...duplicates.values()].filter(({ changes }) => changes.length > 0)
      if (changed.length > 0) readAhead()
      const updated = await updateDuplicates(loading, changed)
      result.skipped += duplicates.size - changed.length
      result.updated += updated.length
      for (const { line, key, changes } of updated.slice(
        0,
        LIMITS.shownUpdates - result.updates.length,
      )) {
        const shown = changes.flatMap(({ name, before, value }) => {
          const field = named(permittedResource.fields, name)
          return field
            ? {
                name,
                before: before && amountOf(field, before),
                after: value && (isSecret(field) ? MASK : shortened(amountOf(field, value), 200)),
              }
            : []
        })
        result.updates.push({ line, key, fields: shown })
      }
      for (const [row, { isWaiting }] of duplicates) row.isWaiting = isWaiting
      for (const key of await creating.create(
        round.filter((row) => isGood(row) && !duplicates.has(row)),
        readAhead,
      ))
        keys.push(key)
    }
    result.created += keys.length
    result.keys.push(
      ...keys.slice(0, LIMITS.tickedRecords - result.keys.length).filter((key) => key.length > 0),
    )
    if (settings.afterImport) for (const key of keys) allKeys.push(key)
    await call('afterBatch', rows.filter(isGood), keys)
  }

  async function reject(rows: ImportRow[]): Promise<void> {
    result.rejected += rows.length
    result.errors.push(
      ...rows
        .flatMap(({ errors }) => errors)
        .slice(0, Math.max(0, LIMITS.importErrors - result.errors.length)),
    )
    await addRejected(rows)
  }

  // In a table that refers to itself, a row may come before its parent. It waits, as it was read, and is tried again.
  const mayWait = resource.relations.some(
    ({ kind, resource: target }) => kind === 'belongsTo' && target.table === resource.table,
  )
  let waiting: ImportRow[] = []
  async function take(batch: Batch, isLastTry = false): Promise<void> {
    const { rows } = batch
    const fresh = new Map(
      mayWait && !isLastTry && waiting.length < LIMITS.waitingRows
        ? rows.filter(isGood).map((row) => [row, row.values.slice()])
        : [],
    )
    await writeRows(batch)
    const bad = rows.filter((row) => !isGood(row))
    for (const row of bad.filter((one) => one.isWaiting && fresh.has(one)))
      waiting.push({ ...row, values: fresh.get(row) ?? [], errors: [], isWaiting: false })
    await reject(bad.filter((row) => !(row.isWaiting && fresh.has(row))))
  }
  for await (const batch of readBatches(plan, layout, constants.values, job, remarks)) {
    if (result.rejected >= errorLimit) return { ...result, isCut: true }
    await take(batch)
  }
  for (let before = Infinity; waiting.length > 0;) {
    const [rows, isLastTry] = [waiting, waiting.length >= before]
    ;[waiting, before] = [[], rows.length]
    await take({ rows, readAhead: () => undefined }, isLastTry)
  }
  result.errors.sort((a, b) => a.line - b.line)
  // A bad row of a replacement may be a record that has just been deleted, and would not be put back.
  const maySkip = options.skipBad && !options.replace
  if (result.rejected >= errorLimit || (result.rejected > 0 && !maySkip)) return result
  if (options.replace && result.created + result.updated === 0)
    throw new Refusal('invalid', t('The file has no rows to import, so nothing was replaced.'))

  await creating.finish()
  const { user } = resource.behaviour
  for (const { text, references } of statements)
    await recordingAuthoredSql(outer, [], [text], () =>
      outer.run(
        authored(
          text,
          references.map((reference) => userValues(user, reference)[0] ?? null),
        ),
      ),
    )
  await call('afterImport', [], allKeys)
  return { ...result, outcome: isDryRun ? 'tried' : 'imported' }
}

function gapOfImport({
  beforeImport,
  beforeBatch,
  afterBatch,
  afterImport,
}: ImportModel): 'function' | undefined {
  return (beforeImport ?? beforeBatch ?? afterBatch ?? afterImport) && 'function'
}
