import type { Terms } from '@shared/contract'
import type { Recorded } from '@shared/history'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { describeEffect } from '@shared/wording'
import { isAgreed, type Agreement } from '@shared/write-report'
import { sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import type { Run } from '../../../platform/database/transaction'
import { asPermitted, wholeResourceOf } from '../../workspace/guard'
import { findResource } from '../../workspace/lookup'
import type { PermittedResource, ResourceModel } from '../../workspace/model'
import { lossId, needsAgreement, type Loss } from '../losses'
import type { Session } from '../session'
import { apply } from './apply'
import type { Cause } from './causes'
import type { RecordChange } from './change-set'
import { Counters, type Measure } from './counters'
import { explainFailure } from './isolation'
import { expectDescribed } from '../schema-check'
import { Journal, type EntryHeading } from './journal'
import { recordLosses } from './recording'
import { findingsOf, type Findings } from './report'
import { checkUnaltered } from './watching'
import { type Rehearsal, type Writing, writingWithoutRole } from './writing'

export interface Intent extends EntryHeading, Terms {
  rehearsal?: Rehearsal
  /** Its first statements are those of the steps, which then share the opening round trip. */
  startsWithSteps?: boolean
  signal?: AbortSignal
}

/** `measure` may be called with the work's last statement, to share its round trip. */
type Work<T> = (writing: Writing, measure: () => Promise<unknown>) => Promise<T>

/**
 * The frame of the write pipeline: one transaction and one entry in the history. It commits only if what
 * PostgreSQL did is no more than the user agreed to.
 */
export async function write<T>(
  session: Session,
  name: string,
  intent: Intent,
  work: Work<T>,
): Promise<[T, Recorded]> {
  const { database } = session
  const permittedResource = findResource(session.resources, name)
  const rehearsal = intent.rehearsal ?? (intent.dryRun ? 'dry-run' : undefined)
  let afterCommit: Writing['afterCommit'] = new Set()

  async function transact(run: Run): Promise<[T, Recorded]> {
    const writing = start(session, run, permittedResource, intent, rehearsal)
    const { journal, counters } = writing
    afterCommit = writing.afterCommit
    let measuring: Promise<[unknown, Measure | undefined]> | undefined
    // Deferred triggers and constraints would otherwise act at COMMIT, after the count.
    const measure = (): NonNullable<typeof measuring> =>
      (measuring ??= Promise.all([run(sql`set constraints all immediate`), counters.measure()]))
    try {
      expectDescribed([permittedResource.table], 'update')
      if (!intent.startsWithSteps)
        await Promise.all([journal.known, checkUnaltered(writing, [permittedResource.table])])
      const result = await work(writing, measure)
      for (const step of writing.deferred) await step()
      const [[, counts]] = await Promise.all([measure(), journal.settled()])
      const findings = findingsOf(writing, counts)
      if (intent.agreed && !rehearsal) expectAgreed(intent, intent.agreed, findings)
      keepLosses(writing, findings.losses)
      const { report, isUndoable } = findings
      const entry = await journal.id()
      return [
        result,
        { entry, isUndoable: isUndoable && (entry ?? rehearsal) !== undefined, report },
      ]
    } catch (error) {
      throw error instanceof StatementError ? explainFailure([writing], error) : error
    }
  }

  if (rehearsal) return database.rehearse(transact, intent.signal)
  const outcome = await database.write(transact, intent.signal)
  for (const step of afterCommit) await step()
  return outcome
}

/** For holding an input to its form where nothing will be written. It only reads, so a read-only connection can do it too. */
export function withoutWriting<T>(
  session: Session,
  resource: PermittedResource,
  work: (writing: Writing) => Promise<T>,
): Promise<T> {
  const history = { ...session.history, isRequired: false, isInstalled: async () => false }
  return session.database.read((run) =>
    work(start({ ...session, history }, run, resource, { action: 'read' }, 'forecast')),
  )
}

function start(
  session: Session,
  run: Run,
  permittedResource: PermittedResource,
  heading: EntryHeading,
  rehearsal: Rehearsal | undefined,
): Writing {
  return {
    ...{ session, run, permittedResource, rehearsal, apply },
    resource: wholeResourceOf(permittedResource),
    cause: { kind: 'user' },
    depth: 0,
    written: [],
    afterCommit: new Set(),
    deferred: [],
    journal: new Journal(run, session.history, heading, rehearsal !== undefined),
    counters: new Counters(run),
    facts: [],
    unaltered: new Set(),
  }
}

function expectAgreed(
  { undoes }: EntryHeading,
  agreed: Agreement,
  { report, losses, isAuthored }: Findings,
): void {
  // A user who agreed that the workspace's code may lose data is not asked again, since asking would run that code twice.
  const isAnnounced = isAuthored && agreed.losses.some((id) => id === 'function' || id === 'sql')
  const isHeard = (loss: Loss): boolean =>
    !needsAgreement(loss) ||
    agreed.losses.includes(lossId(loss)) ||
    (isAnnounced && loss.kind === 'unrecorded') ||
    // Undoing a create is meant to remove the password too, so that needs no agreement.
    (undoes !== undefined && loss.kind === 'secret')
  if (report.consequences.every((one) => isAgreed(agreed, one)) && losses.every(isHeard)) return
  const lines = [
    t('Nothing was changed yet, because this does more than you were shown.'),
    ...report.consequences.map((effect) => `${describeEffect(effect)}.`),
    ...report.undo.notes,
  ]
  throw new Refusal('unconfirmed', lines.join(' '), [], report)
}

/** Losses are stored on the first record that the user named, so that whoever may see the entry sees them. */
function keepLosses(writing: Writing, losses: Loss[]): void {
  const [first] = writing.facts.flatMap(
    (fact) => (fact.kind === 'written' && fact.count > 0 && fact.through) || [],
  )
  const { resource = writing.resource, key = [] } = first ?? {}
  if (writing.journal.size.all > 0)
    recordLosses(writingWithoutRole(writing, wholeResourceOf(resource)), key, losses)
}

/**
 * Takes a change through the steps inside a transaction that is not a user's write, and keeps no history.
 * That is how a person's record is kept at sign-in, before there is a workspace or a role to go by.
 */
export async function writeUnrecorded(
  run: Run,
  resource: ResourceModel,
  cause: Cause,
  change: RecordChange,
): Promise<string[]> {
  const refuse = (): never => {
    throw new Refusal('failed', 'This write has a transaction already, and takes no files.')
  }
  const permitted = asPermitted(resource)
  const session: Session = {
    database: { read: refuse, write: refuse, rehearse: refuse, readOnly: false },
    files: { upload: refuse, discard: refuse, service: refuse, hasService: refuse, shown: refuse },
    history: { isRequired: false, isInstalled: async () => false, identity: null, roles: null },
    settingsChanged: refuse,
    resources: [permitted],
    wholeResources: [wholeResourceOf(resource)],
  }
  const writing = { ...start(session, run, permitted, { action: cause.kind }, undefined), cause }
  // Nobody is to be locked out because the table has gained a column.
  writing.unaltered.add(resource.table)
  const [key = []] = await apply(writing, [change])
  return key
}
