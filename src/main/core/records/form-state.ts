import { attributeNamed, attributesOf, columnsOf } from '@shared/attribute'
import type { Inputs } from '@shared/contract'
import { t } from '@shared/language'
import { type FormState, stateOfRows } from '@shared/presentation'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { StatementError } from '../../platform/database/statement-error'
import type { Run } from '../../platform/database/transaction'
import { findField, findForm, findRelation, findResource } from '../workspace/lookup'
import type { ResourceModel, RuleLink } from '../workspace/model'
import { valuesOf } from './context'
import { isSameValue } from './form-conditions'
import { combined, ownerColumnsOf } from './rule-state'
import type { Session } from './session'
import { isWithin, RuleReader, type Subject } from './surroundings'

type Input = Inputs['records.formState']
type Suggested = NonNullable<FormState['suggested']>

/** What a form should look like now. A save goes through the very same rules. */
export async function formState(session: Session, input: Input): Promise<FormState> {
  // Most conditions need no statement. A value that PostgreSQL cannot read yet meets none.
  const ask: Run = (statement) =>
    session.database
      .read((run) => run(statement))
      .catch((error: unknown) => {
        if (!(error instanceof StatementError) || error.kind !== 'invalid') throw error
        return { rows: [], columns: [], count: 0 }
      })
  const form = findForm(session.resources, input.resource)
  const reader = new RuleReader(ask)
  const { key, changed, nested } = input
  const typed = {
    key,
    changed,
    nested,
    values: valuesOf(input.values),
    owner: ownerIn(session, input),
  }

  // Suggestions follow from what the user typed and from each other, and never from themselves.
  const suggested: Suggested = []
  let state = await reader.stateOf(form, typed)
  for (;;) {
    const offered = offeredBy(form, state, input).filter(({ name }) => !named(suggested, name))
    const more =
      key && offered.length > 0 ? await forStored(ask, reader, form, input, offered) : offered
    if (more.length === 0) break
    suggested.push(...more)
    state = await reader.stateOf(form, withSuggested(typed, suggested))
  }
  if (nested?.some(({ records }) => records.some((row) => row.suggested.length > 0))) {
    const filled = nested.map(({ relation, records }) => ({
      relation,
      records: records.map((row) => ({ ...row, changes: [...row.changes, ...row.suggested] })),
    }))
    // What is suggested to the rows stays as it was, or a suggestion could call itself off.
    const { rows: before = [] } = state
    state = await reader.stateOf(form, { ...withSuggested(typed, suggested), nested: filled })
    state.rows = [...new Set([...before, ...(state.rows ?? [])].map(({ name }) => name))].map(
      (name) => ({
        name,
        state: { ...stateOfRows(state, name), suggested: named(before, name)?.state.suggested },
      }),
    )
  }
  const locked = await withOwnersLocks(reader, form, typed, state)
  return { ...locked, suggested: suggested.length > 0 ? suggested : undefined }
}

function ownerIn({ resources }: Session, { owner }: Input): Subject['owner'] {
  if (!owner) return undefined
  const resource = findResource(resources, owner.resource)
  const relation = findRelation(resource, owner.relation)
  return { resource, relation, state: owner.state, values: valuesOf(owner.values) }
}

function withSuggested(subject: Subject, suggested: Suggested): Subject {
  const differing = suggested.filter(({ name, value }) => value !== subject.values[name])
  return {
    ...subject,
    values: { ...subject.values, ...valuesOf(suggested) },
    changed: [...(subject.changed ?? []), ...differing.map(({ name }) => name)],
  }
}

/** Only a field that the user has left alone, and could change, takes a suggestion. */
function offeredBy(form: ResourceModel, state: FormState, { open = [] }: Input): Suggested {
  const closed = [
    ...state.hidden,
    ...state.disabled,
    ...state.values.map(({ name }) => name),
  ].flatMap((name) => {
    const attribute = attributeNamed(form, name)
    return attribute ? columnsOf(attribute) : []
  })
  return (state.suggested ?? []).filter(({ name }) => open.includes(name) && !closed.includes(name))
}

/** Someone may have typed a stored value, so a suggestion must be new, and replaces only a blank or the suggestion before it. */
async function forStored(
  run: Run,
  reader: RuleReader,
  form: ResourceModel,
  { key, values, was = [] }: Input,
  offered: Suggested,
): Promise<Suggested> {
  const stored = { ...valuesOf(values), ...valuesOf(was) }
  const { suggested: earlier = [] } = await reader.stateOf(form, { key, values: stored })
  const kept: Suggested = []
  for (const one of offered) {
    const [now, then] = [stored[one.name] ?? null, named(earlier, one.name)?.value]
    const isFree =
      !now ||
      (then !== undefined && (await isSameValue(run, form, findField(form, one.name), [now, then])))
    if (isFree && one.value !== then) kept.push(one)
  }
  return kept
}

export function isLocking({ hidden, disabled }: FormState, { relation }: RuleLink): boolean {
  return [...hidden, ...disabled].includes(relation.name)
}

export function lockedMessage({ owner, relation }: RuleLink): string {
  return t('{rows} cannot be changed, given the values of their {owner}.', {
    rows: relation.label,
    owner: inSentence(owner.singular),
  })
}

/** On its own form, a record whose owner has locked its nested records is locked too. The owner's select stays open, to take a wrong choice back. */
async function withOwnersLocks(
  reader: RuleReader,
  form: ResourceModel,
  { values, owner }: Subject,
  state: FormState,
): Promise<FormState> {
  for (const link of form.behaviour.owners ?? []) {
    const found = link.does.lock && !isWithin(link, owner) && (await reader.ownerOf(link, values))
    if (!found || !isLocking(found.state, link)) continue
    const columns = ownerColumnsOf(link.relation)
    const all = attributesOf(form)
    const back = all.find((one) => columnsOf(one).some((name) => columns.includes(name)))
    const disabled = all.filter((one) => one !== back).map(({ name }) => name)
    const texts = back ? [{ name: back.name, text: lockedMessage(link) }] : []
    return { ...state, ...combined(state, { disabled, texts }) }
  }
  return state
}
