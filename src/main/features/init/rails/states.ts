import { textOf as storedText } from '@shared/condition'
import { isWholeNumber } from '@shared/field-types'
import { labelOf } from '../../../core/workspace/labels'
import { leave } from '../draft'
import {
  type Call,
  callsIn,
  describe,
  isFalse,
  isTrue,
  namesOf,
  optionsOf,
  textOf,
  textsOf,
} from '../ruby/tree'
import { choiceLabelFor, keysOf, wordFor } from './labels'
import type { Macro } from './macros'
import { attempt, fieldOf, firstName, type Literal, placeOf, type Subject } from './subject'

/** State machines of AASM and of state_machines. */

const GUARD = /^(guards?|if|unless)$/
const CALLBACK = /^(before|after|around|success|error|ensure|enter|exit|on_transition)/

interface Transition {
  /** Undefined for every state. */
  from?: string[]
  to?: string
  isGuarded: boolean
}

export function translateStates(subject: Subject, macro: Macro): void {
  const body = macro.block?.body ?? []
  const statements = body.flatMap((node) =>
    callsIn([node])
      .slice(0, node.kind === 'call' ? 1 : undefined)
      .map((call) => ({ ...call, file: macro.file, isConditional: node.kind !== 'call' })),
  )
  const events = statements.filter(({ name }) => name === 'event')
  const values = attempt(subject, 'state', macro, (declaration) => {
    const options = optionsOf(macro)
    const usual = macro.name === 'aasm' ? 'aasm_state' : 'state'
    const column = textOf(options.get('column')) ?? namesOf(macro)[0] ?? usual
    const field = fieldOf(subject, column)
    const declared = statements.filter(({ name }) => name === 'state')
    if (
      declared.some((call) => namesOf(call).length === 0 || optionsOf(call).has('value')) ||
      statements.some(({ receiver }) => receiver)
    )
      leave('Its states are worked out by Ruby code.')
    const first = declared.find((call) => isTrue(optionsOf(call).get('initial')))
    const initial = textOf(options.get('initial')) ?? (first && namesOf(first)[0])
    const mentioned = events
      .flatMap(transitionsOf)
      .flatMap(({ from = [], to = [] }) => [from, to].flat())
    const names = new Set(
      [
        declared.flatMap(namesOf),
        macro.name === 'aasm' ? [] : [initial ?? [], mentioned].flat(),
      ].flat(),
    )
    const known = subject.enums.get(column)
    if (names.size === 0 || (!known && isWholeNumber(field))) leave('Its states cannot be read.')
    const stored = new Map<string, Literal>(
      [...names].map((name) => [
        name,
        known ? (known.get(name) ?? leave(`Its state ${name} is not in the enum.`)) : name,
      ]),
    )
    const labels = [...stored].map(
      ([name, value]) => [storedText(value), choiceLabelFor(subject, column, name)] as const,
    )
    const start = stored.get(initial ?? [...names][0] ?? '')
    const isDefault =
      field.default?.kind === 'value' &&
      start !== undefined &&
      field.default.value === storedText(start)
    if (subject.application.draft.get(placeOf(subject, 'states')) !== undefined)
      leave('A resource has one state machine, and this is a second.')
    declaration.set(
      placeOf(subject, 'states'),
      new Map<string, unknown>([
        ['field', field.name],
        ['states', known ? undefined : Object.fromEntries(labels)],
        ['initial', isDefault ? undefined : start],
        ['events', {}],
      ]),
    )
    if (
      (options.has('initial') && !initial) ||
      statements.some(({ name }) => name === 'initial_state')
    )
      declaration.differs('Ruby code chooses its first state.')
    if (isTrue(options.get('timestamps')))
      declaration.differs('Its events do not set their timestamps.')
    for (const [name, value] of options.has('namespace') ? [] : stored) {
      if (macro.name === 'aasm' && !isFalse(options.get('create_scopes')))
        subject.scopes.set(name, { [field.name]: value })
      subject.predicates.set(`${name}?`, { [field.name]: value })
    }
    return stored
  })

  const shared = statements.filter((call) => call.name !== 'event' && hasCallback(call))
  for (const call of shared)
    attempt(subject, 'callback', call, () =>
      leave('It runs Ruby code, which Backdesk’s events skip.'),
    )
  for (const event of events) translateEvent(subject, event, values, shared)
}

function hasCallback(call: Call): boolean {
  const isInline = call.name === 'transitions' && call.block !== undefined
  return isInline || [call.name, ...optionsOf(call).keys()].some((name) => CALLBACK.test(name))
}

function translateEvent(
  subject: Subject,
  event: Macro,
  values: Map<string, Literal> | undefined,
  shared: Call[],
): void {
  const { application, model } = subject
  const own = callsIn([event]).filter(hasCallback)
  for (const call of own) {
    const text = `${describe(event)}, ${[call.name, ...optionsOf(call).keys()].find((one) => CALLBACK.test(one)) ?? 'block'}`
    attempt(subject, 'callback', { file: event.file, line: call.line, text }, () =>
      leave('It runs Ruby code, which Backdesk’s events skip.'),
    )
  }

  attempt(subject, 'state', event, (declaration) => {
    if (!values) leave('Its state machine is not translated.')
    const name = firstName(event)
    const valueOf = (state: string): Literal =>
      values.get(state) ?? leave(`${state} is none of its states.`)
    const keys = keysOf(application, model).map((key) => `activerecord.events.${key}.${name}`)
    const label = wordFor(application, [...keys, `activerecord.events.${name}`], labelOf(name))
    const guarded = 'It has a guard, without which it would allow too much.'

    // The first transition that fits is the one that is taken.
    const open = new Set(values.keys())
    const ways = new Map<string, string[]>()
    for (const { from = [...values.keys()], to, isGuarded } of transitionsOf(event)) {
      const left = from.filter((state) => open.delete(state))
      if (left.length === 0) continue
      if (isGuarded) declaration.differs(guarded)
      else if (to === undefined) declaration.differs('Ruby code decides where it leads.')
      else ways.set(to, [...(ways.get(to) ?? []), ...left])
    }
    if (ways.size === 0 && declaration.reasons.size === 0) leave('Its transitions cannot be read.')

    for (const [index, [to, from]] of [...ways].entries()) {
      const runsCode =
        own.length > 0 ||
        shared.some(
          (call) =>
            call.name !== 'state' || namesOf(call).some((state) => [to, ...from].includes(state)),
        )
      const key = index === 0 ? name : `${name}_to_${to}`
      declaration.set(placeOf(subject, 'states', 'events', key), {
        label: label === labelOf(key) ? undefined : label,
        from: from.length === 1 ? valueOf(from[0] ?? '') : from.map(valueOf),
        to: valueOf(to),
        ...(runsCode && {
          confirm: 'This changes only the state. The application would do more. Go on?',
        }),
      })
      if (runsCode)
        declaration.differs('It changes the state without its callbacks, and asks first.')
    }
  })
}

function hasGuard(call: Call): boolean {
  return [...optionsOf(call).keys()].some(
    (key) => GUARD.test(key) || (key === '**' && call.name !== 'transition'),
  )
}

function transitionsOf(event: Call): Transition[] {
  return (event.block?.body ?? []).flatMap((node): Transition[] => {
    // Nothing is known of what follows a statement that cannot be read.
    if (node.kind !== 'call' || node.receiver) return [{ isGuarded: false }]
    if (!/^transitions?$/.test(node.name)) return []
    const options = optionsOf(node)
    const last = node.args.at(-1)
    const pairs = options.has('to')
      ? [[options.get('from'), options.get('to')] as const]
      : (last?.kind === 'hash' ? last.entries : []).filter(
          ([key]) => !GUARD.test(textOf(key) ?? ''),
        )
    return pairs.map(([from, to]) => {
      const isAny =
        !from || (from.kind === 'call' && !from.receiver && /^(any|all)$/.test(from.name))
      const states = isAny ? undefined : textsOf(from)
      const isRead = (isAny || states) && !options.has('except_from')
      return {
        from: states,
        to: isRead ? textOf(to) : undefined,
        isGuarded:
          hasGuard(event) || hasGuard(node) || callsIn([node]).some(({ name }) => name === 'guard'),
      }
    })
  })
}
