import {
  type Clause,
  type FormPredicate,
  formPredicateSchema,
  parseWith,
  predicateSchema,
  rulesOf,
  textOf,
} from '@shared/condition'
import type { Change } from '@shared/contract'
import { isSecret } from '@shared/field-types'
import { Refusal } from '@shared/refusal'
import type { HookCondition, HookName, HookStep, HookTest } from '../declared'
import type { HookOptions } from '../format/hook'
import { HOOK_OPERATIONS, hookStepsIn, recordReferenceIn } from '../hook-names'
import { findPaths, firstColumnsOf } from '../lookup'
import { type FieldModel, type ResourceModel, storedFields } from '../model'
import { isUserReference, userValues } from '../user'
import { settableField } from './action-input'
import { numberedStatement } from './action-sql'
import { changeOf } from './actions'
import { withhold } from './needed'
import { mistake, type Report } from './report'
import type { Configured } from './resource'
import { conditionOn, formConditionOn, formField } from './terms'

/** Hooks that are data. One with a mistake stops its operation, since it may be there to refuse something. */
export function applyHooks({ resource, options, probes, report }: Configured): void {
  // Hooks run on the whole resource.
  if (resource.behaviour.guard) return
  for (const { name, place, step } of hookStepsIn(options)) {
    const here = report.at('hooks', name, ...place)
    const made = here.attempt(() => stepOf({ resource, probes }, name, step, here))
    if (!made) withhold(resource, [HOOK_OPERATIONS[name]], name)
    else ((resource.behaviour.hookSteps ??= {})[name] ??= []).push(made)
  }
}

/** Undefined if any part of it has been reported. */
function stepOf(
  { resource, probes }: Pick<Configured, 'resource' | 'probes'>,
  name: HookName,
  { when: condition, refuse, set = {}, sql: given = [] }: HookOptions,
  report: Report,
): HookStep | undefined {
  const texts = [given].flat()
  const count = Object.keys(set).length + texts.length
  if (count === 0 && refuse === undefined) mistake('A hook needs set, sql or refuse.')
  if (count > 0 && refuse !== undefined)
    mistake('A hook that refuses does nothing else. Make a list of two.')

  const when = report
    .at('when')
    .attempt(
      () =>
        condition && conditionOf(resource, name, parseWith(formPredicateSchema.options, condition)),
    )
  const changes = report
    .at('set')
    .entries(set, (field, value) =>
      assignmentOf(resource, name, field, value === null ? null : textOf(value)),
    )
  const statements = report.at('sql').each(texts, (text) => {
    const statement = numberedStatement(text, 'A hook', (reference) =>
      checkReference(resource, name, reference),
    )
    const verdict = probes.get(text)
    if (verdict instanceof Refusal) throw verdict
    return statement
  })
  if ((condition && !when) || changes.length + statements.length < count) return undefined

  const tests = when ? testsIn(when) : []
  const isForAll = ({ references }: HookStep['sql'][number]): boolean =>
    references.includes('$keys') && !references.some(recordReferenceIn)
  return {
    ...{ when, refuse, set: changes, sql: statements },
    columns: tests.flatMap((test) =>
      test.isPrevious ? [] : test.kind === 'sql' ? test.columns : test.rule.path,
    ),
    isOrdered:
      !statements.every(isForAll) ||
      tests.some((test) => test.kind === 'sql' && seesOthers(resource, test.clause)),
  }
}

const testsIn = (condition: HookCondition): HookTest[] =>
  'parts' in condition ? condition.parts.flatMap(testsIn) : [condition]

const PREVIOUS = '$previous.'

function conditionOf(
  resource: ResourceModel,
  name: HookName,
  clause: Clause<FormPredicate>,
): HookCondition {
  if ('join' in clause)
    return {
      kind: clause.join,
      parts: clause.clauses.map((part) => conditionOf(resource, name, part)),
    }
  const isPrevious = clause.path.startsWith(PREVIOUS)
  if (isPrevious) expectPrevious(name)
  const { predicate, operand } = clause
  const path = clause.path.slice(isPrevious ? PREVIOUS.length : 0)
  const alone = { [path]: { [predicate]: operand } }
  if ([operand].flat().some((text) => recordReferenceIn(String(text))))
    mistake('A condition compares a field with a value, and not with another field.')

  if (predicateSchema.safeParse(predicate).success) {
    const checked = conditionOn(resource, alone)
    return { kind: 'sql', clause: checked, columns: columnsUsedBy(resource, checked), isPrevious }
  }
  formConditionOn(resource, resource.behaviour.user, alone)
  if (predicate === 'changed' && (isPrevious || HOOK_OPERATIONS[name] === 'delete'))
    mistake('"changed" is for the fields of a record that is being saved.')
  return { kind: 'form', rule: { ...clause, path: storedField(resource, path).name }, isPrevious }
}

/** A field's own SQL may use any column. */
function columnsUsedBy(resource: ResourceModel, clause: Clause): string[] {
  const names = rulesOf(clause).flatMap(({ path }) => firstColumnsOf(resource, path))
  const stored = storedFields(resource).map(({ name }) => name)
  return names.every((name) => stored.includes(name)) ? [...new Set(names)] : stored
}

/** Whether the verdict on one record can depend on other records of its table. */
function seesOthers(resource: ResourceModel, clause: Clause): boolean {
  return rulesOf(clause)
    .flatMap(({ path }) => findPaths(resource, path))
    .some(
      ({ through, end }) =>
        through.some((relation) => relation.resource.table === resource.table) ||
        (end.kind === 'field' &&
          Boolean(end.field.computed ?? end.field.behaviour.isKeptByChildren)),
    )
}

function assignmentOf(
  resource: ResourceModel,
  name: HookName,
  field: string,
  value: string | null,
): Change {
  if (HOOK_OPERATIONS[name] === 'delete' && !resource.softDeletes)
    mistake('A record that is deleted keeps no values. "set" is for a resource with softDelete.')
  if (value?.startsWith('$input.')) mistake('A hook has no $input.')
  if (value === null || !recordReferenceIn(value))
    return changeOf(resource, undefined, field, value)
  checkReference(resource, name, value)
  return { name: settableField(resource, field).name, value }
}

function checkReference(resource: ResourceModel, name: HookName, reference: string): void {
  const about = recordReferenceIn(reference)
  if (isUserReference(reference)) return void userValues(resource.behaviour.user, reference)
  if (reference === '$keys') {
    if (name === 'beforeCreate')
      mistake('A record has no key before it is created. Use afterCreate.')
    if (resource.key.length !== 1)
      mistake('$keys needs a key of one column. Use $record.NAME for each of its columns.')
    return
  }
  if (!about)
    mistake(
      `A hook has no ${reference}. Use $keys, $record.NAME, $previous.NAME, $user.NAME or $settings.NAME.`,
    )
  if (about.isPrevious) expectPrevious(name)
  const field = storedField(resource, about.name)
  if (isSecret(field)) mistake(`${field.name} is masked, so it cannot be used here.`)
  if (
    name === 'beforeCreate' &&
    (field.column.identity ||
      field.column.generated ||
      field.column.default?.startsWith('nextval('))
  )
    mistake(`${field.name} has no value before the record is created. Use afterCreate.`)
}

function storedField(resource: ResourceModel, name: string): FieldModel {
  const field = formField(resource, name)
  return field.computed ? mistake(`${name} is no column.`) : field
}

function expectPrevious(name: HookName): void {
  if (HOOK_OPERATIONS[name] !== 'update') mistake('$previous is for beforeUpdate and afterUpdate.')
}
