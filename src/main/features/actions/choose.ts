import type { Skips } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import type { ActionOn } from '@shared/contract'
import { choiceLabel } from '@shared/field'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key, Value } from '@shared/record'
import { Refusal, type RefusalKind } from '@shared/refusal'
import { named } from '@shared/resource'
import { inSentence, listed } from '@shared/wording'
import { from } from '../../core/records/columns'
import { baseSql, WITH_DELETED } from '../../core/records/policy-sql'
import { sourceOf } from '../../core/records/source-of'
import { allOf, integer, join, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import {
  badKeyAsNotFound,
  hasKeyAmong,
  keyFrom,
  keyParts,
  notFound,
  tieBreakers,
} from '../../core/records/identity'
import { lockOf } from '../../core/records/locking'
import { plainTitle, readTitles } from '../../core/records/read/by-keys'
import { eligibilityOf, type Obstacle } from '../../core/records/read/offers'
import { select } from '../../core/records/read/selection'
import type { Session } from '../../core/records/session'
import { wholeResourceOf } from '../../core/workspace/guard'
import type { ActionModel, PermittedResource } from '../../core/workspace/model'
import { findAction } from './find'

/** Which records an action is asked for, and which of those it applies to. */

export interface Skip {
  key: Key
  why: string
  kind: RefusalKind
}

export interface Chosen {
  keys: Key[]
  skips: Skip[]
}

/** `fields` are those that a batch edit changes. With `isLocking`, the answer holds until the transaction ends. */
export async function choose(
  run: Run,
  session: Session,
  input: ActionOn,
  {
    fields,
    isLocking,
    most = LIMITS.batchRecords + 1,
  }: { fields?: string[]; isLocking?: boolean; most?: number } = {},
): Promise<Chosen> {
  const [permittedResource, action] = findAction(session, input)
  const wanted = [...new Map(input.keys?.map((key) => [JSON.stringify(key), key])).values()]
  const source = sourceOf(permittedResource)
  const where = input.matching
    ? (await select(run, session, { ...input.matching, resource: permittedResource.name })).where
    : allOf([hasKeyAmong(source, wanted), baseSql(source, WITH_DELETED)])
  // Every desk locks in the same order, so two batches cannot deadlock.
  const records = sql`from ${from(source)} where ${where}
    order by ${join(tieBreakers(source).map(({ expression }) => expression))} limit ${integer(most)}`
  if (input.matching && isLocking)
    expectFewEnough(
      (await run(sql`select count(*) from (select ${records}) as counted`)).rows[0]?.[0],
    )
  const { obstacle, test } = eligibilityOf(source, action, fields)
  // The second statement sees what was committed while the first one waited.
  const [, { rows }] = await Promise.all([
    isLocking &&
      run(
        sql`select count(*) from (select ${records} ${lockOf(source, traitsOfAction(action).operation === 'delete')}) as locked`,
      ),
    run(
      sql`select ${obstacle}, ${test?.record ?? sql`null`}, ${join(keyParts(source))} ${records}`,
    ),
  ]).catch(badKeyAsNotFound(permittedResource, wanted[0] ?? []))
  expectFewEnough(rows.length)

  const reasons = reasonsFor(permittedResource, action)
  const chosen: Chosen = { keys: [], skips: [] }
  for (const [found, record = null, ...parts] of rows) {
    const reason = reasons.get(found ?? (test?.passes(record) === false ? 'condition' : ''))
    if (reason) chosen.skips.push({ key: keyFrom(parts), ...reason })
    else chosen.keys.push(keyFrom(parts))
  }
  if (rows.length < wanted.length) {
    const present = new Set(rows.map((row) => JSON.stringify(row.slice(2))))
    for (const key of wanted.filter((one) => !present.has(JSON.stringify(one))))
      chosen.skips.push({ key, kind: 'not-found', why: notFound(permittedResource, key).message })
  }
  return chosen
}

function expectFewEnough(count: Value | number | undefined): void {
  if (Number(count) > LIMITS.batchRecords)
    throw new Refusal(
      'invalid',
      t('A batch can have at most {limit} records. Narrow the list first.', {
        limit: LIMITS.batchRecords,
      }),
    )
}

function reasonsFor(
  permittedResource: PermittedResource,
  { label, from: states = [] }: ActionModel,
): Map<string, Omit<Skip, 'key'>> {
  const wholeResource = wholeResourceOf(permittedResource)
  const field = named(wholeResource.fields, wholeResource.states?.field ?? '')
  const possible = listed(
    states.map((state) => (field ? choiceLabel(field, state) : state)),
    'or',
  )
  return new Map<Obstacle, Omit<Skip, 'key'>>([
    [
      'role',
      {
        kind: 'forbidden',
        why: t('Your role does not allow this for this {thing}.', {
          thing: inSentence(permittedResource.singular),
        }),
      },
    ],
    [
      'state',
      {
        kind: 'conflict',
        why: t('“{label}” is possible only while it is {states}.', { label, states: possible }),
      },
    ],
    ['deleted', { kind: 'conflict', why: t('It is deleted.') }],
    ['kept', { kind: 'conflict', why: t('It is not deleted.') }],
    [
      'condition',
      { kind: 'invalid', why: t('It does not meet the condition of “{label}”.', { label }) },
    ],
  ])
}

export async function describeSkips(
  run: Run,
  permittedResource: PermittedResource,
  skips: Skip[],
): Promise<Skips> {
  const first = skips.slice(0, LIMITS.namedSkips)
  const titles = await readTitles(
    run,
    permittedResource,
    first.map(({ key }) => key),
  )
  return {
    count: skips.length,
    records: first.map(({ key, why }) => ({
      key,
      why,
      title: titles.get(JSON.stringify(key)) ?? plainTitle(permittedResource, key),
    })),
  }
}
