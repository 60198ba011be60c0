import { randomBytes } from 'node:crypto'
import { Refusal } from '@shared/refusal'
import type { Database } from '../../../platform/database/database'
import { authored, identifier, sql } from '../../../platform/database/sql'
import { StatementError } from '../../../platform/database/statement-error'
import { wordsOfSql } from '../expression'
import type { ResourceOptions } from '../format/resource'
import { hookStepsIn } from '../hook-names'
import { numberedStatement } from './action-sql'
import type { Probe } from './computed'

/** Has PostgreSQL parse the hooks' SQL without running it, so that a misspelt column is a problem with a line, and no failed save. */

/** Statements that cannot be prepared. Any other first word is a slip, which PostgreSQL will name. */
const OTHER =
  /^(call|do|notify|lock|refresh|create|drop|alter|truncate|analyze|analyse|comment|grant|revoke|table|explain)$/

export async function probeHooks(
  database: Pick<Database, 'read'>,
  options: ResourceOptions,
  probes: Map<string, Probe>,
): Promise<void> {
  const texts = hookStepsIn(options).flatMap(({ step }) => step.sql ?? [])
  const verbOf = (text: string): string => wordsOfSql(text)[0] ?? ''
  // Such a statement may make the table that a later one uses.
  const mayMakeTables = texts.some((text) => /^(create|do|call)$/.test(verbOf(text)))
  const tried = texts.filter((text) => !OTHER.test(verbOf(text)))
  await Promise.all(
    tried.map(async (text) => {
      const problem = await problemIn(database, text)
      if (problem && !(mayMakeTables && problem.code === '42P01'))
        probes.set(
          text,
          new Refusal(
            'invalid',
            `PostgreSQL refuses this SQL: ${problem.message}.${problem.hint ? ` ${problem.hint}` : ''}`,
          ),
        )
    }),
  )
}

async function problemIn(
  database: Pick<Database, 'read'>,
  given: string,
): Promise<StatementError['reason'] | undefined> {
  try {
    const { text } = numberedStatement(given, 'A hook', () => undefined)
    // A prepared statement outlives its transaction, and behind a pooler the connection is shared.
    const name = identifier(`backdesk_${randomBytes(8).toString('hex')}`)
    await database.read((run) =>
      Promise.all([run(sql`prepare ${name} as ${authored(text)}`), run(sql`deallocate ${name}`)]),
    )
    return undefined
  } catch (error) {
    // What is wrong with its references is reported where the hook is made.
    if (error instanceof Refusal && !(error instanceof StatementError) && error.kind === 'invalid')
      return undefined
    if (!(error instanceof StatementError)) throw error
    const { code = '' } = error.reason
    // A missing privilege or a locked table is no mistake of the workspace's.
    return /^(42|22|0A|3F)/.test(code) && code !== '42501' ? error.reason : undefined
  }
}
