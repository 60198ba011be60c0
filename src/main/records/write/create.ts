import type { Inputs } from '@shared/contract'
import type { Row } from '@shared/record'
import { identifier, join, parameter, sql } from '../../database/sql'
import { keyParts } from '../identity'
import { readRecord } from '../read/show'
import type { Session } from '../session'
import { from, sourceOf } from '../source'
import { writeLinks } from './links'
import { expectOneRow, write } from './pipeline'

/** Fields that are not given get their defaults. */
export function createRecord(session: Session, input: Inputs['records.create']): Promise<Row> {
  return write(session, { ...input, operation: 'create' }, async (writing) => {
    const { run, resource, assignments } = writing
    const source = sourceOf(resource)
    const names = assignments.map(({ field }) => identifier(field.name))
    const values = assignments.map(({ field, value }) => parameter(value, field.name))
    const contents = names.length
      ? sql`(${join(names)}) values (${join(values)})`
      : sql`default values`

    const result = await run(
      sql`insert into ${from(source)} ${contents} returning ${join(keyParts(source))}`,
    )
    expectOneRow(result)

    const key = result.rows.flat().map((part) => part ?? '')
    await writeLinks(writing, key, input.links ?? [])
    return readRecord(run, resource, key)
  })
}
