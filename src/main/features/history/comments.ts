import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { inSentence } from '@shared/wording'
import { from } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { integer, join, parameter, sql, type Sql } from '../../platform/database/sql'
import { ReadOnlyConnection } from '../../platform/database/statement-error'
import type { Run } from '../../platform/database/transaction'
import { hasKey, notFound } from '../../core/records/identity'
import { allowedSql } from '../../core/records/policy-sql'
import type { Session } from '../../core/records/session'
import { addToTimelines, write } from '../../core/records/write'
import { findResource } from '../../core/workspace/lookup'
import { concernsSql, lineageOf } from './lineage'
import { CHANGES, startReading } from './visibility'

/** Comments on a record: for everyone who may read it, from those who may change it or are granted `comment`. */

const commentSchema = z.object({
  id: z.string(),
  at: z.string(),
  login: z.string(),
  identity: z.string().nullable(),
  body: z.string(),
  isOwn: z.boolean(),
})

interface Place {
  key: Key
  /** True of the record's comments `m`. */
  where: Sql
  mayAdd: boolean
}

async function placeOf(
  run: Run,
  session: Session,
  { resource, key }: Inputs['comments.list'],
): Promise<Place> {
  const permittedResource = findResource(session.resources, resource)
  await startReading(run, session)
  const lineage = await lineageOf(run, permittedResource, key)
  if (!lineage.exists) throw notFound(permittedResource, key)
  const source = sourceOf(permittedResource)
  const { count } = await run(
    sql`select from ${from(source)} where ${hasKey(source, key)} and (${allowedSql(source, 'comment')} or ${allowedSql(source, 'update')})`,
  )
  // An earlier record with this key keeps its comments to itself.
  const born = sql`select max((select at from backdesk.history where id = c.entry and undoes is null))
    from ${CHANGES} as c where ${concernsSql(lineage)} and c.operation = 'create'`
  const where = sql`m.record in (${join(lineage.ids.map(({ id }) => id))}) and m.at >= coalesce((${born}), '-infinity')`
  return { key: lineage.key, where, mayAdd: count > 0 && !session.database.readOnly }
}

function isOwnComment({ history }: Session): Sql {
  return sql`(m.login = session_user and m.identity is not distinct from ${parameter(history.identity)})`
}

/** `isModerator`: an administrator, who can remove anyone's. */
export function listComments(
  session: Session,
  input: Inputs['comments.list'],
  isModerator: boolean,
  signal?: AbortSignal,
): Promise<Outputs['comments.list']> {
  return session.database.read(async (run) => {
    const { where, mayAdd } = await placeOf(run, session, input)
    const { rows } =
      await run(sql`select json_build_object('id', id::text, 'at', at, 'login', login, 'identity', identity, 'body', left(body, ${integer(LIMITS.commentLength)}), 'isOwn', ${isOwnComment(session)})
      from backdesk.comments as m where ${where} order by id desc limit ${integer(LIMITS.comments)}`)
    const comments = rows
      .map(([json]) => commentSchema.parse(JSON.parse(json ?? '')))
      .map(({ isOwn, ...comment }) => ({
        ...comment,
        mayRemove: (isOwn || isModerator) && !session.database.readOnly,
      }))
    return { comments, mayAdd }
  }, signal)
}

export async function addComment(session: Session, input: Inputs['comments.add']): Promise<void> {
  if (session.database.readOnly) throw new ReadOnlyConnection()
  if (input.body.includes('\0')) throw new Refusal('invalid', t('A NUL character is not allowed.'))
  await write(
    session,
    input.resource,
    { action: 'comment' },
    async ({ run, permittedResource }) => {
      const { key, where, mayAdd } = await placeOf(run, session, input)
      if (!mayAdd)
        throw new Refusal(
          'forbidden',
          t('Your role does not allow this for this {thing}.', {
            thing: inSentence(permittedResource.singular),
          }),
        )
      if (
        (await run(sql`select from backdesk.comments as m where ${where}`)).count >= LIMITS.comments
      )
        throw new Refusal(
          'invalid',
          t('A record can have at most {limit} comments.', { limit: LIMITS.comments }),
        )
      const values = [
        session.history.identity,
        permittedResource.table.schema,
        permittedResource.table.name,
        permittedResource.key,
        input.body,
      ]
      await run(sql`insert into backdesk.comments (identity, table_schema, table_name, key_columns, body, key)
      values (${join(values.map((value) => parameter(value)))}, to_json(${parameter(key)}::text[])::text)`)
    },
  )
}

/** A comment is its own record of who wrote it. That one was removed goes into the history. */
export async function removeComment(
  session: Session,
  input: Inputs['comments.remove'],
  isModerator: boolean,
): Promise<void> {
  await write(session, input.resource, { action: 'comment' }, async (writing) => {
    const { key, where } = await placeOf(writing.run, session, input)
    const { count } = await writing.run(sql`delete from backdesk.comments as m
      where ${where} and id = ${parameter(input.id)}::bigint and ${isModerator ? sql`true` : isOwnComment(session)}`)
    if (count === 0)
      throw new Refusal('forbidden', t('This comment is gone, or is not yours to remove.'))
    addToTimelines(writing, [key], { permission: null })
  })
}
