import { chunksOf } from '@shared/chunks'
import type { ImportResult } from '@shared/import'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { describeEffect, inSentence } from '@shared/wording'
import { deleting } from '../actions/perform'
import { integer, join, sql } from '../database/sql'
import { keyFrom, keyParts } from '../records/identity'
import { allowedSql } from '../records/policy-sql'
import { effectsOfDeleting } from '../records/read/delete-preview'
import { baseSql } from '../records/read/filter'
import { select } from '../records/read/selection'
import { from, sourceOf } from '../records/source'
import type { Writing } from '../records/write/pipeline'
import type { ImportRequest } from './plan'

const AT_ONCE = 2000

/** Deletes the records that the list has, as a batch delete would, to make way for the file's. */
export async function deleteAll(
  writing: Writing,
  within: ImportRequest['within'],
): Promise<Pick<ImportResult, 'deleted' | 'effects'>> {
  const { run, session, seen, resource } = writing
  if (!seen.can.delete)
    throw new Refusal(
      'forbidden',
      t('Replacing takes the right to delete {things}.', { things: inSentence(seen.label) }),
    )
  const source = sourceOf(seen)
  const where = within
    ? (await select(run, session, { resource: seen.name, within })).where
    : baseSql(source)
  const records = sql`from ${from(source)} where ${where}`
  const {
    rows: [counts],
  } = await run(
    sql`select count(*), count(*) filter (where not (${allowedSql(source, 'delete')} and ${allowedSql(source, 'import')})) ${records}`,
  )
  if (counts?.[1] !== '0')
    throw new Refusal(
      'forbidden',
      t('Replacing takes the right to delete {things}.', { things: inSentence(seen.label) }),
    )
  const effects = (await effectsOfDeleting(run, session, source, where)) ?? []
  const blockers = effects.filter(({ effect }) => effect === 'blocks')
  if (blockers.length > 0)
    throw new Refusal(
      'invalid',
      `${t('The records cannot be replaced.')} ${blockers.map(describeEffect).join('. ')}.`,
    )

  const { size, perform } = deleting(writing)
  // Records that refer to each other have to go in one statement.
  const limit = resource.table.referrers.some(({ table }) => table === resource.table)
    ? LIMITS.batchRecords
    : AT_ONCE
  for (;;) {
    const { rows } = await run(
      sql`select ${join(keyParts(source))} ${records} and ${allowedSql(source, 'delete')} limit ${integer(limit)}`,
    )
    if (rows.length === 0) return { deleted: Number(counts[0]), effects }
    for (const keys of chunksOf(rows.map(keyFrom), size === 1 ? 1 : limit)) await perform(keys)
  }
}
