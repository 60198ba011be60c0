import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { namesIn, pathsInTexts } from '@shared/presentation'
import type { Key, Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { isToOne } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { allOf, join, sql } from '../../../platform/database/sql'
import type { Run } from '../../../platform/database/transaction'
import { findResource } from '../../workspace/lookup'
import { type ResourceModel, storedFields } from '../../workspace/model'
import { from } from '../columns'
import { badKeyAsNotFound, hasKey, keyParts, notFound } from '../identity'
import { baseSql, WITH_DELETED } from '../policy-sql'
import type { Session } from '../session'
import { sourceOf } from '../source-of'
import { compare } from './comparison'
import { noteFiles } from './files'
import type { Projection } from './output'
import { readPage } from './page'
import { pathsAmong } from './path-outputs'

export const RECORD_CLIP = { text: LIMITS.recordText, bytes: LIMITS.recordBytes }

export function showRecord(
  session: Session,
  input: Inputs['records.show'],
  signal?: AbortSignal,
): Promise<Row> {
  const resource = findResource(session.resources, input.resource)
  return session.database
    .read(
      async (run) => readRecord(run, resource, await keyOfSlug(run, resource, input.key), input),
      signal,
    )
    .then((row) => noteFiles(session, input.resource, row))
}

/** A key wins over a slug that is spelt the same. */
async function keyOfSlug(run: Run, resource: ResourceModel, key: Key): Promise<Key> {
  const {
    identity,
    behaviour: { slug },
  } = resource
  const [text, more] = key
  if (
    !slug ||
    identity.kind !== 'key' ||
    text === undefined ||
    more !== undefined ||
    formatProblem(slug, text)
  )
    return key

  const source = sourceOf(resource)
  const [only, second] = identity.fields
  const isKey =
    only && !second && !formatProblem(only, text) ? compare(source, only, 'eq', text) : sql`false`
  const { rows } = await run(sql`select ${join(keyParts(source))} from ${from(source)}
    where ${isKey} or ${compare(source, slug, 'eq', text)} order by ${isKey} is true desc limit 1`)
  return rows[0]?.map((part) => part ?? '') ?? key
}

/** A record that has just been saved, which may have left its resource by that. */
export async function readSaved(
  { run, resource }: { run: Run; resource: ResourceModel },
  key: Key,
  options = {},
): Promise<Row> {
  try {
    return await readRecord(run, resource, key, options)
  } catch (error) {
    if (!resource.behaviour.where || Refusal.from(error).kind !== 'not-found') throw error
    return { ...(await readRecord(run, resource, key, { ...options, hasLeft: true })), left: true }
  }
}

/** One record with every field and every to-one relation. `isRaw` asks for its stored values alone. */
export async function readRecord(
  run: Run,
  resource: ResourceModel,
  key: Key,
  { unclipped = false, isRaw = false, hasLeft = false } = {},
): Promise<Row> {
  const source = sourceOf(resource)
  const { show = [], edit = [] } = resource.layouts ?? {}
  const projection: Projection = isRaw
    ? { fields: storedFields(resource), relations: [], clip: null }
    : {
        fields: resource.fields,
        relations: resource.relations.filter(isToOne),
        paths: pathsAmong(
          resource,
          [...namesIn(show), ...pathsInTexts([...show, ...edit])],
          'show',
        ),
        clip: unclipped ? null : RECORD_CLIP,
        page: 'show',
      }
  const matching = async (parts: Key): Promise<Row[]> => {
    const selected = {
      source,
      where: allOf([hasKey(source, parts), hasLeft ? sql`true` : baseSql(source, WITH_DELETED)]),
    }
    const page = await readPage(run, selected, { projection, sort: null, limit: 2 }).catch(
      badKeyAsNotFound(resource, key),
    )
    return page.rows
  }

  const { identity } = resource
  const anchored = identity.kind === 'content' && identity.anchor !== undefined
  const [row, other] = await matching(key)
  if (row && other && anchored && key.length === 1) {
    throw new Refusal(
      'invalid',
      `Several ${resource.name} match. Give the whole key, as the list prints it.`,
    )
  }
  if (row) return row

  // A view's row has a new digest once its data changes, but its anchor may still single it out.
  const [changed, rival] = anchored && key.length > 1 ? await matching(key.slice(0, 1)) : []
  if (!changed || rival) throw notFound(resource, key)
  return changed
}
