import type { ActionResult, Opening } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import type { Rule } from '@shared/condition'
import { t } from '@shared/language'
import { conditionOfFilters, type Filters } from '@shared/preferences'
import { messageOf, Refusal } from '@shared/refusal'
import { from } from '../../core/records/columns'
import { keyFrom, keyParts, tieBreakers } from '../../core/records/identity'
import { select } from '../../core/records/read/selection'
import { readTerms } from '../../core/records/read/terms'
import { isAboutOneRecord, KEYS, type OpenModel } from '../../core/workspace/call-model'
import { join, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { linkOf, valueOfTerm, type Bindings } from '../services/encoding'
import type { Ran, Running } from './running'

/** Adds where the action leads, by the records as it has left them. A page that a service named comes first. */
export async function withOpening(running: Running, ran: Ran): Promise<ActionResult> {
  const { session, action, request } = running
  const { keys, input, ...result } = ran
  const { open } = action.behaviour
  const { isLink } = traitsOfAction(action)
  if (!open || result.open || result.isCutShort || (request.dryRun && !isLink)) return result
  if (isAboutOneRecord(open.terms) && keys.length !== 1) return result
  try {
    return {
      ...result,
      open: await session.database.read((run) => opening(run, running, open, ran)),
    }
  } catch (error) {
    if (isLink) throw error
    // The action is done, so this must not look like its failure.
    return { ...result, warnings: [...(result.warnings ?? []), messageOf(error)] }
  }
}

async function opening(
  run: Run,
  { session, resource }: Running,
  open: OpenModel,
  { keys, input }: Ran,
): Promise<Opening> {
  const [record] = await readTerms(run, resource, open.terms, keys.slice(0, 1))
  if (!record && keys.length > 0) throw nothingToOpen()
  const values: Bindings['values'] = new Map(record)
  const given = { values: values.set(KEYS, keys.flat()), input }
  if (open.kind === 'url') return { kind: 'url', url: linkOf(open.url, given) }

  const { kind, resource: name, scope, format = 'csv' } = open
  const rules = open.where.map(([path, term]): Rule => {
    const value = valueOfTerm(term, given)
    if (value === null) return { path, predicate: 'null', operand: true }
    return { path, predicate: Array.isArray(value) ? 'in' : 'eq', operand: value }
  })
  const filters: Filters = { join: 'and', groups: rules.map((rule) => [rule]) }
  if (kind === 'list') return { kind, resource: name, scope, filters }
  if (kind === 'download') return { kind, resource: name, scope, filters, format }

  // A record is found whichever tab its list starts on.
  const resources = session.resources.map((one) =>
    one.name === name && scope === undefined ? { ...one, scopes: [] } : one,
  )
  const selection = { resource: name, scope, filter: conditionOfFilters(filters) }
  const { source, where } = await select(run, { ...session, resources }, selection)
  const newestFirst = tieBreakers(source).map(({ expression }) => sql`${expression} desc`)
  const { rows } = await run(sql`select ${join(keyParts(source))} from ${from(source)}
    where ${where} order by ${join(newestFirst)} limit 1`)
  if (!rows[0]) throw nothingToOpen()
  return { kind, resource: name, key: keyFrom(rows[0]) }
}

function nothingToOpen(): Refusal {
  return new Refusal('not-found', t('There is no such record to open.'))
}
