import type { Edits, Inputs, Terms } from '@shared/contract'
import type { Recorded } from '@shared/history'
import type { Key, Row } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { plainTitle } from '../read/by-keys'
import { noteFiles } from '../read/files'
import { readSaved } from '../read/show'
import type { Session } from '../session'
import { apply } from './apply'
import { nestedFiles, withFiles } from './files'
import { together } from './together'
import { write } from './transaction'
import type { Writing } from './writing'

/** A form's save and a delete: change sets of one. */

/** Fields that are not given get their defaults. */
export function createRecord(
  session: Session,
  input: Inputs['records.create'],
): Promise<Row & Recorded> {
  return saveRecord(session, input.resource, undefined, input)
}

/** Writes the given fields and no others, so other people's changes to the rest are kept. */
export function updateRecord(
  session: Session,
  input: Inputs['records.update'],
): Promise<Row & Recorded> {
  return saveRecord(session, input.resource, input.key, input)
}

export async function deleteRecord(
  session: Session,
  { resource, key, ...terms }: Inputs['records.delete'],
): Promise<Recorded> {
  const intent = { ...terms, action: 'delete', startsWithSteps: true }
  const [, recorded] = await write(session, resource, intent, (writing) =>
    apply(writing, [{ operation: 'delete', key, changes: [] }]),
  )
  return recorded
}

/** With COMMIT it takes four round trips, unless a hook, a relation or a rule on a time asks for more. */
async function saveRecord(
  session: Session,
  name: string,
  key: Key | undefined,
  { changes, links, reason, dryRun, agreed, ...given }: Edits & Terms,
): Promise<Row & Recorded> {
  const operation = key ? 'update' : 'create'
  if (dryRun && (given.files?.length || nestedFiles(given.nested).length))
    throw new Refusal('invalid', 'A dry run takes no files.')
  const intent = { action: operation, reason, dryRun, agreed, startsWithSteps: true }
  const [row, recorded] = await withFiles(session, name, operation, given, ({ files, nested }) =>
    write(session, name, intent, async (writing, measure) => {
      let saved: Row | undefined
      await apply(writing, [{ operation, key, changes, links, nested, files }], {
        last: async (stored) => ([saved] = await together([readBack(writing, stored), measure()])),
      })
      return saved ?? vanished(writing, [])
    }),
  )
  return { ...noteFiles(session, name, row), ...recorded }
}

/** A trigger may have put the record elsewhere, and a change may have taken it out of its view. */
async function readBack(writing: Writing, key: Key): Promise<Row> {
  const { run, permittedResource } = writing
  if (key.length === 0) return vanished(writing, key)
  const mayVanish =
    permittedResource.kind === 'view' || permittedResource.table.triggers.update === 'diverts'
  return readSaved({ run, resource: permittedResource }, key).catch((error: unknown) => {
    if (!mayVanish || Refusal.from(error).kind !== 'not-found') throw error
    return vanished(writing, key)
  })
}

function vanished({ permittedResource }: Writing, key: Key): Row {
  return { key, title: plainTitle(permittedResource, key), cells: [], links: [], left: true }
}
