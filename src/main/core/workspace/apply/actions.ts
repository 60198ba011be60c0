import { rulesOf, textOf } from '@shared/condition'
import type { Change } from '@shared/contract'
import { typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { isAboutOneRecord, type OpenModel } from '../call-model'
import type { ActionOptions } from '../format/action'
import type { ResourceOptions } from '../format/resource'
import { allowances, wholeResourceOf } from '../guard'
import { labelOf } from '../labels'
import type { ActionModel, Operation, ResourceModel } from '../model'
import { isUserReference, userValues } from '../user'
import { actionCallOf, openingOf } from './action-calls'
import { inputFormOf, settableField, type InputSetting } from './action-input'
import { actionStatementOf, inputField } from './action-sql'
import { mentionedIn } from './menu'
import { createReport, mistake, type Report } from './report'
import { conditionOn } from './terms'

const RESERVED = [
  'create',
  'read',
  'update',
  'delete',
  'edit',
  'manage',
  'undo',
  'unlock',
  'comment',
  'import',
  'export',
]
const USUAL_PRIORITY = 10

/** The changes that a resource's `actions` allows, in either of its spellings. */
export function operationsOf({ actions }: ResourceOptions): Operation[] | undefined {
  if (!actions || Array.isArray(actions)) return actions
  const all = ['create', 'update', 'delete'] as const
  return all.filter((operation) => actions[operation] !== false)
}

/** Gives a resource its events, declared actions and built-in batches. One with any mistake drops out whole. */
export function applyActions(
  setting: InputSetting,
  options: ResourceOptions,
  report: Report,
): void {
  const { resource } = setting
  const { actions, states } = options
  const machine = wholeResourceOf(resource).states
  const events = report
    .at('states', 'events')
    .entries(machine && states?.events, (name, event, here) => {
      const transition = named(machine?.events ?? [], name)
      if (!transition) return []
      const action = actionOf(setting, name, event, here)
      const { before, after } = event
      return {
        ...action,
        kind: 'event' as const,
        from: transition.from,
        to: transition.to,
        behaviour: { ...action.behaviour, before, after },
      }
    })
  const declared = report
    .at('actions')
    .entries(Array.isArray(actions) ? {} : actions, (name, action, here) => {
      if (typeof action === 'boolean')
        return /^(create|update|delete)$/.test(name)
          ? []
          : mistake('Only create, update and delete take true or false.')
      if (RESERVED.includes(name))
        mistake(
          `"${name}" is taken. ${/^(edit|delete)$/.test(name) ? 'Replace a built-in batch under "batch".' : 'Give the action another name.'}`,
        )
      if (Object.hasOwn(states?.events ?? {}, name))
        mistake(`"${name}" is the name of an event too.`)
      return effective(actionOf(setting, name, action, here), action)
    })
  const batches = (['edit', 'delete'] as const).flatMap(
    (name) => batchOf(setting, name, options, report) ?? [],
  )
  resource.behaviour.actions = [...events.flat(), ...declared.flat(), ...batches]
    .filter(({ behaviour }) => isGranted(resource, behaviour.permission))
    .sort((a, b) => a.behaviour.priority - b.behaviour.priority)
}

export function isReservedName(name: string): boolean {
  return RESERVED.includes(name)
}

export function isGranted({ behaviour: { guard } }: ResourceModel, permission: string): boolean {
  return !guard || allowances(guard.grants, permission).length > 0
}

/** Gives it the kind that its steps make it. */
function effective(action: ActionModel, { on }: ActionOptions): ActionModel {
  const { http, open } = action.behaviour
  if (http) return { ...action, kind: 'http' }
  if (hasOwnSteps(action)) return action
  if (!open)
    mistake(
      'An action needs set, sql, http, url, open, run or runAll, or an input that is a field.',
    )
  if (action.needsReason)
    mistake('An action that only opens something is not in the history, so it takes no reason.')
  if (!isAboutOneRecord(open.terms)) return { ...action, kind: 'link' }
  if (on && action.on.includes('batch'))
    mistake('This opens something of one record, so it cannot be a batch. Use $keys for that.')
  return { ...action, kind: 'link', on: ['record'] }
}

/** It has steps that run in the database, or in a function. */
export function hasOwnSteps({ behaviour: { set, sql, run, runAll } }: ActionModel): boolean {
  return set.length + sql.length > 0 || Boolean(run ?? runAll)
}

/** A built-in batch. The resource's `batch` option wins over its namespace's, and that over the workspace's. */
function batchOf(
  setting: InputSetting,
  name: 'edit' | 'delete',
  options: ResourceOptions,
  report: Report,
): ActionModel | undefined {
  const { workspace, resource } = setting
  const namespace = Object.values(workspace.namespaces ?? {}).find(({ menu }) =>
    mentionedIn(menu).includes(resource.name),
  )
  const levels = [options.batch, namespace?.batch, workspace.batch].map((batch) =>
    typeof batch === 'object' ? batch[name] : batch,
  )
  const chosen = levels.find((level) => level !== undefined) ?? true
  const permission = name === 'edit' ? 'update' : 'delete'
  const { operations, settings } = resource.behaviour
  if (
    !chosen ||
    resource.singleton ||
    settings ||
    resource.identity.kind !== 'key' ||
    resource.kind === 'view'
  )
    return undefined

  const label = name === 'edit' ? t('Edit') : t('Delete')
  const usual = { priority: name === 'edit' ? 100 : 101, permission }
  if (chosen !== levels[0] && operations?.includes(permission) === false) return undefined
  if (chosen === true)
    return {
      name,
      label,
      kind: name,
      on: ['batch'],
      confirm: true,
      isDangerous: name === 'delete',
      behaviour: { priority: usual.priority, permission, set: [], sql: [] },
    }
  // A replacement that many resources share may not fit this one. It then has no such batch, and no mistake is reported.
  const here = chosen === levels[0] ? report.at('batch', name) : createReport([])
  const replacement: ActionOptions = { label, on: 'batch', ...usual, ...chosen }
  return here.attempt(() => effective(actionOf(setting, name, replacement, here), replacement))
}

function actionOf(
  setting: InputSetting,
  name: string,
  options: ActionOptions,
  report: Report,
): ActionModel {
  const wholeResource = wholeResourceOf(setting.resource)
  const {
    label = labelOf(name),
    hint,
    confirm,
    when,
    input,
    run,
    runAll,
    message,
    permission = name,
    priority = USUAL_PRIORITY,
  } = options
  const on = [options.on ?? (['record', 'batch'] as const)].flat()
  const isCollection = on.includes('collection')
  if (isCollection && on.length > 1)
    mistake('An action is on the collection or on records, not both.')
  if (!isCollection && wholeResource.identity.kind !== 'key')
    mistake(`${wholeResource.name} has no key, so its records can have no actions.`)
  if (runAll && (run ?? options.partial))
    mistake('runAll is one call for all the records, so it goes with neither run nor partial.')

  const { form, saved = [] } = input
    ? report.at('input').allOrNothing((here) => inputFormOf(setting, name, input, here))
    : {}
  const set = [
    ...saved.map((field) => ({ name: field, value: `$input.${field}` })),
    ...Object.entries(options.set ?? {}).map(([field, value]) =>
      changeOf(wholeResource, form, field, value === null ? null : textOf(value)),
    ),
  ]
  if (isCollection && set.length > 0)
    mistake('An action on the collection has no record to set fields of.')
  const clause = typeof when === 'object' ? conditionOn(wholeResource, when) : when
  if (isCollection && typeof clause === 'object' && rulesOf(clause).length > 0)
    mistake(
      'An action on the collection has no record, so its condition can only be about $user and $settings.',
    )

  const http = options.http && actionCallOf(setting, form, options.http, isCollection)
  const opening = (): OpenModel | undefined => openingOf(setting, form, options, isCollection)
  // Where the role hides what it would open, the rest of the action still stands.
  const open = setting.resource.behaviour.guard ? createReport([]).attempt(opening) : opening()

  return {
    ...{ name, label, hint, kind: 'declared', on, confirm: confirm || undefined, input: form },
    ...{ isDangerous: options.danger, needsReason: options.reason, isPartial: options.partial },
    behaviour: {
      ...{ permission, priority, when: clause, run, runAll, message, http, open },
      set: [...new Map(set.map((change) => [change.name, change])).values()],
      sql: [options.sql ?? []]
        .flat()
        .map((text) => actionStatementOf(wholeResource, form, text, isCollection)),
    },
  }
}

export function changeOf(
  resource: ResourceModel,
  form: ResourceModel | undefined,
  name: string,
  value: Value,
): Change {
  const field = settableField(resource, name)
  if (value === '$now' && !typeOf(field).time)
    mistake(`${name} is no date or time, so it cannot be $now.`)
  if (value?.startsWith('$input.'))
    return {
      name: field.name,
      value: `$input.${inputField(form, value.slice('$input.'.length)).name}`,
    }
  if (value !== null && isUserReference(value)) userValues(resource.behaviour.user, value)
  else if (value !== '$now') {
    const problem =
      value === null
        ? !field.nullable && ((subject: string) => `${subject} cannot be NULL.`)
        : formatProblem(field, value)
    if (problem) mistake(problem(`The value for ${name}`))
  }
  return { name: field.name, value }
}
