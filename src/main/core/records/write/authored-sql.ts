import type { Key, Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { wordsOfSql } from '../../workspace/expression'
import { column } from '../columns'
import { hasKeyAmong } from '../identity'
import type { Session } from '../session'
import { keyJson, watchedSql } from '../snapshot'
import { into } from '../source'
import { sourceOf } from '../source-of'
import { withSavepoint } from './isolation'
import { updateParents } from './parents'
import { changeGroupFor, recordingChanges } from './recording'
import { expectNoSecondIn, lockForOneWriter } from './singletons-and-settings'
import { stateRefusal } from './state'
import { raisingVersions } from './versions'
import { tally } from './tallies'
import type { Writing } from './writing'

/** A workspace's own SQL, as far as the write pipeline can follow it: on the records that it is run for. The rest is counted. */

/** Records what `texts` do to the records, and holds them to their states and to a singleton's one record. */
export async function recordingAuthoredSql<T>(
  writing: Writing,
  keys: Key[],
  texts: string[],
  work: () => Promise<T>,
): Promise<T> {
  const { run, resource, session, journal, counters, facts } = writing
  for (const text of texts) expectNoStateSet(session, text)
  const words = texts.flatMap(wordsOfSql)
  const guarded = (): Promise<T> => work().catch(withoutValues(session))
  counters.watch('all')
  facts.push({ kind: 'authored' })
  await lockForOneWriter(writing)
  const source = sourceOf(resource)
  const state = resource.fields.find(({ behaviour }) => behaviour.isState)
  const isReplay = journal.heading.undoes !== undefined
  const read = async (): Promise<Map<Value | undefined, Value | undefined>> => {
    if (keys.length === 0) return new Map()
    const value = isReplay
      ? sql`md5(${watchedSql(source, [], true)}::text)`
      : state
        ? column(source, state.name)
        : sql`null`
    const { rows } = await run(
      sql`select ${keyJson(source)}, ${value} from ${into(source)} where ${hasKeyAmong(source, keys)}`,
    )
    return new Map(rows.map(([key, found]) => [key, found]))
  }
  const before = await read()
  const isChanged = (after: typeof before): boolean =>
    [...after].some(([key, value]) => before.get(key) !== value)

  // In an undo the history restores the record itself, so SQL that changes it again is rolled back.
  if (isReplay) return withSavepoint(writing, guarded, async () => !isChanged(await read()))
  const noted = { ...changeGroupFor(writing, 'update'), hadHooks: false }
  const watch = { noted, keys, expected: words, isUncounted: true }
  const rows = [{ resource, keys }]
  const parents = await tally(writing, rows, -1)
  const result = await (before.size > 0
    ? recordingChanges(writing, watch, () => raisingVersions(writing, keys, guarded))
    : guarded())
  const after = await read()
  if (state && isChanged(after)) throw stateRefusal(resource, state)
  // A changed key looks like a delete, and undoing that would create the record a second time.
  if (after.size < before.size && words.includes('update') && !words.includes('delete'))
    throw new Refusal('invalid', 'The workspace’s SQL cannot change the key of its own record.')
  await expectNoSecondIn(writing)
  await updateParents(writing, [...parents, ...(await tally(writing, rows, 1))])
  return result
}

/** Refuses SQL that sets a state field. Its changes to other records are not read back, so only its text can be checked. */
function expectNoStateSet({ wholeResources }: Session, text: string): void {
  for (const [, table = '', assignments = ''] of text.matchAll(
    /\bupdate\s+(?:only\s+)?(?:\S+\.)?("[^"]+"|\w+)[^;]*?\bset\b([^;]*?)(?:\bwhere\b|\bfrom\b|;|$)/gi,
  )) {
    const assigned = [...assignments.matchAll(/(?:^|,)\s*("[^"]+"|\w+)\s*=/g)].flatMap(
      ([, name = '']) => wordsOfSql(name),
    )
    for (const resource of wholeResources.filter(
      (one) => one.states && wordsOfSql(table).includes(one.table.name),
    )) {
      const field = resource.fields.find(
        ({ name, behaviour }) => behaviour.isState && assigned.includes(name),
      )
      if (field) throw stateRefusal(resource, field)
    }
  }
}

/** PostgreSQL quotes a value that it cannot read, and the user's role may hide that value. */
function withoutValues({ history }: Session): (error: unknown) => never {
  return (error) => {
    if (
      history.roles === null ||
      !(error instanceof StatementError) ||
      !error.reason.code?.startsWith('22')
    )
      throw error
    throw new Refusal('invalid', error.message.replace(/".*"/s, '…'))
  }
}
