import type { Inputs } from '@shared/contract'
import type { Key, Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { identifier, join, parameter, sql } from '../../database/sql'
import { badKeyAsNotFound, hasKey, keyParts } from '../identity'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { column, from, sourceOf } from '../source'
import { writeLinks } from './links'
import { expectOneRow, write, type Writing } from './pipeline'
import { problemOn } from './validate'

/** Writes the given fields and no others, so other people's changes to the rest are kept. */
export function updateRecord(session: Session, input: Inputs['records.update']): Promise<Row> {
  return write(session, { ...input, operation: 'update' }, async (writing) => {
    const key = writing.assignments.length > 0 ? await updateFields(writing, input.key) : input.key
    await writeLinks(writing, key, input.links ?? [])
    return readRecord(writing.run, writing.resource, key)
  })
}

/** Returns the record's key, which the update may have changed. */
async function updateFields(writing: Writing, key: Key): Promise<Key> {
  const { run, resource, assignments } = writing
  await lockUnchanged(writing, key)

  const source = sourceOf(resource)
  const sets = assignments.map(
    ({ field, value }) => sql`${identifier(field.name)} = ${parameter(value, field.name)}`,
  )
  const result = await run(sql`update ${from(source)} set ${join(sets)}
    where ${hasKey(source, key)} returning ${join(keyParts(source))}`)
  expectOneRow(result)
  return result.rows.flat().map((part) => part ?? '')
}

/** Locks the record, and refuses if a field is neither as the user found it nor as they want it. */
async function lockUnchanged({ run, resource, assignments }: Writing, key: Key): Promise<void> {
  const source = sourceOf(resource)
  // Comparing a masked field would let a caller test guesses at it.
  const watched = assignments.filter(
    ({ was, field }) => was !== undefined && field.type !== 'password',
  )
  const { rows } =
    await run(sql`select ${join(watched.map(({ field }) => column(source, field.name)))}
    from ${from(source)} where ${hasKey(source, key)} for no key update`).catch(
      badKeyAsNotFound(resource, key),
    )

  const [current] = rows
  if (!current) {
    // Row security can show a record and still withhold it from a lock.
    await readRecord(run, resource, key)
    return
  }
  const conflicts = watched.filter(
    ({ was, value }, i) => current[i] !== was && current[i] !== value,
  )
  if (conflicts.length > 0) {
    const problems = conflicts.map(({ field }) =>
      problemOn(resource, field, 'was changed by someone else'),
    )
    throw Refusal.ofFields(problems, 'conflict')
  }
}
