import type { FormPredicate, RuleOf } from '@shared/condition'
import { emptyFormState, type FormState, type RecordState } from '@shared/presentation'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Run } from '../../platform/database/transaction'
import { subjectsOf } from '../workspace/apply/rule-links'
import { targetOf, valueTargetOf } from '../workspace/apply/rules'
import { subjectOf } from '../workspace/apply/terms'
import { holds } from '../workspace/evaluate'
import type { Values } from '../workspace/format/parts'
import { effectsSchema, type Effects } from '../workspace/format/resource'
import { awaitWorkspace, valueFrom } from '../workspace/functions'
import type { FormRule, RelationModel, ResourceModel } from '../workspace/model'
import { fieldReferredTo, withReferences } from '../workspace/references'
import { isUserReference, referenceReading, userValues } from '../workspace/user'
import { valuesOf } from './context'
import { holdsOnForm, valuePasses } from './form-conditions'

/** The one evaluation of a resource's rules, for a form and for a save. */

/** What a record's rules see beyond its own values. */
export interface Surroundings {
  /** Its parent, if it has one, or its nested records. */
  related: Map<RelationModel, Values[]>
  /** What its owners' rules say of it. */
  inherited: RecordState[]
}

/** The fields whose values a resource's rules look at, or undefined where a function may look at any. */
export function fieldsInRules(resource: ResourceModel): string[] | undefined {
  const { rules = [], owners = [] } = resource.behaviour
  // An owner's rules may set or require any of them.
  if (owners.some(({ does }) => does.act)) return undefined
  const names = owners.flatMap(({ relation }) => ownerColumnsOf(relation))
  for (const rule of rules) {
    const { when, then = {}, else: otherwise = {} } = rule
    if (typeof when === 'function' || then.call || otherwise.call) return undefined
    for (const { relation, field } of subjectsOf(resource, rule))
      names.push(
        ...(relation ? [...relation.columns, relation.variant?.column ?? ''] : [field?.name ?? '']),
      )
    for (const { set = {}, require = [] } of [then, otherwise])
      names.push(
        ...Object.keys(set).map((path) => valueTargetOf(resource, path).field.name),
        ...require
          .flatMap((one) => targetOf(resource, one).names)
          .flatMap((name) => [name, ...(named(resource.relations, name)?.columns ?? [])]),
      )
  }
  return names
}

/** The columns of a nested record that say whose it is. */
export function ownerColumnsOf({ targetColumns, variant }: RelationModel): string[] {
  return variant ? [...targetColumns, variant.column] : targetColumns
}

/** As in a filter, a test holds if some nested record passes it, and its negative if none fails. */
function isNegative({ predicate, operand }: RuleOf<FormPredicate>): boolean {
  if (predicate === 'null' || predicate === 'blank') return operand === true
  return predicate.startsWith('not_') || operand === false
}

/** Rules run in order, after those of the record's owners, and each sees the values that those before it have set. */
export async function stateOf(
  run: Run,
  resource: ResourceModel,
  given: Values,
  changed: string[],
  { related, inherited }: Surroundings,
): Promise<FormState> {
  const { rules = [], user } = resource.behaviour
  const context = { user, settings: user.settings ?? {}, changed }
  const own = inherited.reduce(combined, emptyFormState())
  const states = new Map<RelationModel | undefined, RecordState>([[undefined, own]])
  const add = (rows: RelationModel | undefined, more: Partial<RecordState>): unknown =>
    states.set(rows, combined(states.get(rows) ?? emptyFormState(), more))
  const shown = new Set<string>()
  let values = { ...given, ...valuesOf(own.values) }

  function resolved(text: Value): Value {
    if (text !== null && isUserReference(text)) return userValues(user, text).join()
    const path = text === null ? undefined : fieldReferredTo(text)
    if (path === undefined) return text
    const { relation, field } = subjectOf(resource, path)
    return (relation ? related.get(relation)?.[0] : values)?.[field?.name ?? ''] ?? null
  }

  async function test(rule: RuleOf<FormPredicate>): Promise<boolean> {
    if (isUserReference(rule.path)) return holds(rule, (path) => referenceReading(user, path))
    const { relation, field } = subjectOf(resource, rule.path)
    const records = relation ? (related.get(relation) ?? []) : [values]
    if (!field) return holds(rule, () => ({ values: records.map(() => 'record') }))
    const distinct = new Set(records.map((record) => record[field.name] ?? null))
    const owner = relation?.resource ?? resource
    const verdicts = await Promise.all(
      [...distinct].map(async (value) =>
        valuePasses(run, owner, field, rule, { value, changed: changed.includes(field.name) }),
      ),
    )
    return isNegative(rule) ? verdicts.every(Boolean) : verdicts.some(Boolean)
  }

  async function passes({ when }: FormRule): Promise<unknown> {
    if (typeof when === 'function') return awaitWorkspace('when', () => when(values, context))
    return holdsOnForm(withReferences(when, resolved), test)
  }

  const targets = (some: string[] = []): { rows?: RelationModel; name: string; id: string }[] =>
    some.flatMap((one) => {
      const { rows, names } = targetOf(resource, one)
      return names.map((name) => ({ rows, name, id: JSON.stringify([rows?.name, name]) }))
    })

  async function apply(effects: Effects = {}): Promise<void> {
    const { set = {}, suggest = {}, text = {}, style = {}, call } = effects
    for (const { id } of targets(effects.show)) shown.add(id)
    for (const { rows, name } of targets(effects.hide)) add(rows, { hidden: [name] })
    for (const { rows, name } of targets(effects.disable)) add(rows, { disabled: [name] })
    for (const { rows, name } of targets(effects.require)) add(rows, { required: [name] })
    // A section's note and style go on the section, and not on each thing in it.
    for (const [target, note] of Object.entries(text))
      for (const { rows, name } of targets([target]).slice(0, 1))
        add(rows, { texts: [{ name, text: note }] })
    for (const [target, tone] of Object.entries(style))
      for (const { rows, name } of targets([target]).slice(0, 1))
        add(rows, { styles: [{ name, tone }] })
    for (const [path, literal] of Object.entries(set)) {
      const { rows, field } = valueTargetOf(resource, path)
      const value = resolved(valueFrom(literal))
      add(rows, { values: [{ name: field.name, value }] })
      if (!rows) values = { ...values, [field.name]: value }
    }
    for (const [path, literal] of Object.entries(suggest)) {
      const { rows, field } = valueTargetOf(resource, path)
      add(rows, { suggested: [{ name: field.name, value: resolved(valueFrom(literal)) }] })
    }
    if (!call) return
    const more = effectsSchema.safeParse(
      (await awaitWorkspace('call', () => call(values, context))) ?? {},
    )
    if (!more.success)
      throw new Refusal(
        'failed',
        `A rule's call returned no valid effects: ${more.error.issues[0]?.message}`,
      )
    await apply(more.data)
  }

  for (const rule of rules) await apply((await passes(rule)) ? rule.then : rule.else)
  const showable = rules.flatMap((rule) => [...(rule.then?.show ?? []), ...(rule.else?.show ?? [])])
  for (const { rows, name, id } of targets(showable))
    if (!shown.has(id)) add(rows, { hidden: [name] })

  const state = states.get(undefined) ?? own
  const rows = [...states].flatMap(([relation, one]) =>
    relation ? { name: relation.name, state: one } : [],
  )
  return {
    ...state,
    required: state.required.filter((name) => !state.hidden.includes(name)),
    ...(rows.length > 0 && { rows }),
  }
}

/** Of two values, notes or styles for one name, the later wins. */
export function combined(state: RecordState, later: Partial<RecordState>): RecordState {
  const replaced = <T extends { name: string }>(old: T[], given: T[] = []): T[] => [
    ...old.filter(({ name }) => !named(given, name)),
    ...given,
  ]
  const suggested = replaced(state.suggested ?? [], later.suggested)
  return {
    hidden: [...new Set([...state.hidden, ...(later.hidden ?? [])])],
    disabled: [...state.disabled, ...(later.disabled ?? [])],
    required: [...state.required, ...(later.required ?? [])],
    values: replaced(state.values, later.values),
    texts: [...(later.texts ?? []), ...state.texts],
    styles: [...(later.styles ?? []), ...state.styles],
    ...(suggested.length > 0 && { suggested }),
  }
}
