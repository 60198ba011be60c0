import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Key, Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { isToOne } from '@shared/resource'
import type { Run } from '../../database/transaction'
import { findResource } from '../../workspace/lookup'
import type { ResourceModel } from '../../workspace/model'
import { badKeyAsNotFound, hasKey, notFound } from '../identity'
import type { Session } from '../session'
import { sourceOf } from '../source'
import { readPage } from './page'

const RECORD_CLIP = { text: LIMITS.recordText, bytes: LIMITS.recordBytes }

export function showRecord(
  session: Session,
  input: Inputs['records.show'],
  signal?: AbortSignal,
): Promise<Row> {
  const resource = findResource(session.resources, input.resource)
  return session.database.read(
    (run) => readRecord(run, resource, input.key, input.unclipped),
    signal,
  )
}

/** One record with every field and every to-one relation. */
export async function readRecord(
  run: Run,
  resource: ResourceModel,
  key: Key,
  unclipped = false,
): Promise<Row> {
  const source = sourceOf(resource)
  const projection = {
    fields: resource.fields,
    relations: resource.relations.filter(isToOne),
    clip: unclipped ? null : RECORD_CLIP,
  }
  const matching = async (parts: Key): Promise<Row[]> => {
    const selected = { source, where: hasKey(source, parts) }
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
