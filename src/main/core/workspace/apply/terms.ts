import { columnsOf } from '@shared/attribute'
import {
  formPredicateSchema,
  operandKind,
  parseCondition,
  parseWith,
  PRESENCE,
  rulesOf,
  textsOf,
  type Clause,
  type FormPredicate,
  type RuleOf,
} from '@shared/condition'
import { isSecret, typeOf } from '@shared/field-types'
import { messageOf } from '@shared/refusal'
import { spanFor } from '@shared/relative-dates'
import { isToOne, named, type Sort, sortOf, TITLE } from '@shared/resource'
import { formatProblem, isRelative } from '@shared/value-format'
import { holds } from '../evaluate'
import type { User } from '../format/parts'
import { findAttribute, findField, findPath, findPaths } from '../lookup'
import type {
  FieldModel,
  Path,
  RelationModel,
  ResourceModel,
  SearchTarget,
  Template,
} from '../model'
import {
  fieldReferredTo,
  formReference,
  ALWAYS,
  isReference,
  NEVER,
  withReferences,
  type Referent,
} from '../references'
import { isUserReference, referenceReading, userValues } from '../user'
import { mistake } from './report'
import { nestedNamed, stepOf } from './rule-paths'

/** Checks a workspace's conditions, templates, sorts and search paths against a resource. */

/** The field of a form that `name` stands for: itself, or a belongs-to's only column. */
export function formField(resource: ResourceModel, name: string): FieldModel {
  const [column, other] = named(resource.fields, name)
    ? [name]
    : columnsOf(findAttribute(resource, name))
  if (column === undefined || other !== undefined)
    mistake(`${name} has no single value on a form. Name one of its columns.`)
  return findField(resource, column)
}

interface Allowed {
  /** The resource whose form `$form.…` refers to. */
  form?: ResourceModel
  value?: boolean
}

/** Checks each reference. `$user` is filled in by `userOf`, and the others are left for later. */
function bindReferences<P extends string>(
  clause: Clause<P>,
  allowed: Allowed,
  userOf: (reference: string) => Referent,
): Clause<P> {
  return withReferences(clause, (reference) => {
    if (isUserReference(reference)) return userOf(reference)
    if (reference === '$value' && allowed.value) return reference
    const name = fieldReferredTo(reference)
    if (name === undefined || !allowed.form) mistake(`${reference} cannot be used here.`)
    return formReference(formField(allowed.form, name).name)
  })
}

/** The field that a path ends at, if SQL can read it. */
export function usable(path: Path): FieldModel | undefined {
  const field = path.end.kind === 'field' ? path.end.field : undefined
  if (field?.computed === 'function')
    mistake(`${field.name} comes from a function, so the database cannot use it here.`)
  return field
}

export function conditionOn(
  resource: ResourceModel,
  condition: unknown,
  allowed: Allowed = {},
): Clause {
  return withUser(
    resource,
    unboundConditionOn(resource, condition, allowed),
    resource.behaviour.user,
  )
}

/** A checked condition that still has its references to `$user`. */
export function unboundConditionOn(
  resource: ResourceModel,
  condition: unknown,
  allowed: Allowed = {},
): Clause {
  const clause = bindReferences(parseCondition(condition), allowed, (reference) => {
    userValues(resource.behaviour.user, reference)
    return { is: 'unknown' }
  })
  for (const { path } of rulesOf(clause))
    if (isUserReference(path)) userValues(resource.behaviour.user, path)
  return checkCondition(resource, clause)
}

export function checkCondition(resource: ResourceModel, clause: Clause): Clause {
  for (const rule of rulesOf(clause))
    for (const field of comparedFields(resource, rule.path)) checkOperand(field, rule)
  return clause
}

/** A related record is compared by the column that the foreign key names. */
export function comparedFields(resource: ResourceModel, path: string): FieldModel[] {
  if (isUserReference(path)) return []
  return findPaths(resource, path).flatMap((found) => {
    const last = found.end.kind === 'record' ? found.through.at(-1) : undefined
    const [name = ''] =
      last?.kind === 'belongsTo' || last?.link ? last.targetColumns : found.owner.key
    return (last ? named(found.owner.fields, name) : usable(found)) ?? []
  })
}

/**
 * Fills `$user` in. A value that the field cannot hold, such as a login's name for an integer, is no
 * value. `otherwise` stands in for a rule that lacks one, except that a list merely gets shorter.
 */
export function withUser(
  resource: ResourceModel,
  clause: Clause,
  user: User,
  otherwise?: Clause,
): Clause {
  if ('join' in clause)
    return {
      ...clause,
      clauses: clause.clauses.map((part) => withUser(resource, part, user, otherwise)),
    }
  if (isUserReference(clause.path)) {
    const reading = referenceReading(user, clause.path)
    if (otherwise && reading.values.length === 0 && operandKind(clause.predicate) !== 'flag')
      return otherwise
    const rule = withReferences(clause, (reference) =>
      isUserReference(reference) ? userValues(user, reference) : null,
    )
    return holds(rule, () => reading) ? ALWAYS : NEVER
  }
  const references = textsOf(clause.operand).filter(isUserReference)
  if (references.length === 0) return clause
  const fields = isCompared(clause.predicate) ? comparedFields(resource, clause.path) : []
  const valuesOf = (reference: string): string[] =>
    userValues(user, reference).filter(
      (text) => !fields.some((field) => formatProblem(field, text)),
    )
  const isLacking = references.some((reference) => valuesOf(reference).length === 0)
  if (otherwise && isLacking && !(clause.predicate === 'in' && otherwise === NEVER))
    return otherwise
  return withReferences(clause, (reference) =>
    isUserReference(reference) ? valuesOf(reference) : { is: 'unknown' },
  )
}

function isCompared(predicate: FormPredicate): boolean {
  return !/cont|start|end|matches|within/.test(predicate)
}

function checkOperand(
  field: FieldModel,
  { path, predicate, operand }: RuleOf<FormPredicate>,
): void {
  if (/^[gl]t/.test(predicate)) checkOrdered(field)
  const given = textsOf(operand).filter((text) => !isReference(text))
  if (predicate === 'within') for (const text of given) spanFor(field, text)
  const compared = isCompared(predicate)
    ? given.filter((text) => !isRelative(field, predicate, text))
    : []
  const problem = compared.map((text) => formatProblem(field, text)).find(Boolean)
  if (problem) mistake(problem(`The value for ${path}`))
}

export function checkOrdered(field: FieldModel): void {
  const { name, databaseType, column } = field
  if (isSecret(field)) mistake(`${name} is masked, so it has no order to compare by.`)
  if (!column.type.ordered)
    mistake(`${name} is a ${databaseType}, which has no order to compare by.`)
}

/** What a rule's path reads: a field of the form, of a parent or of nested records, or with no field, whether there are nested records. */
export function subjectOf(
  resource: ResourceModel,
  path: string,
):
  { relation?: RelationModel; field: FieldModel } | { relation: RelationModel; field?: undefined } {
  const nested = nestedNamed(resource, path)
  if (nested) return { relation: nested }
  const step = stepOf(resource, path)
  if (!step) return { field: formField(resource, path) }
  const field = formField(step.relation.resource, step.rest)
  if (field.computed) mistake(`${path} is computed, so a rule of another resource cannot read it.`)
  return { relation: step.relation, field }
}

/** With no resource, the condition can only be about `$user`. */
export function formConditionOn(
  resource: ResourceModel | undefined,
  user: User,
  condition: unknown,
): Clause<FormPredicate> {
  const clause = withReferences(parseWith(formPredicateSchema.options, condition), (reference) => {
    if (isUserReference(reference)) return userValues(user, reference)
    const path = fieldReferredTo(reference)
    if (path === undefined || !resource) mistake(`${reference} cannot be used here.`)
    const { relation } = subjectOf(resource, path)
    if (relation && relation.kind !== 'belongsTo')
      mistake(`${reference} is of nested records, so it is no single value.`)
    return { is: 'unknown' }
  })
  for (const { path, predicate, operand } of rulesOf(clause)) {
    if (predicate.endsWith('matches')) checkPattern(String(operand))
    if (!resource || isUserReference(path)) {
      userValues(user, path)
      continue
    }
    const { relation, field } = subjectOf(resource, path)
    if (relation && predicate === 'changed')
      mistake(`"changed" is for the record's own fields, and ${path} is not one.`)
    if (field) checkOperand(field, { path, predicate, operand })
    else if (!PRESENCE.some((one) => one === predicate))
      mistake(`${path} can be tested with present or blank. For more, name one of its fields.`)
  }
  return clause
}

export function checkPattern(pattern: string): void {
  try {
    new RegExp(pattern, 'u')
  } catch (error) {
    mistake(`${messageOf(error)}.`)
  }
}

function unmasked(path: Path): Path {
  const field = usable(path)
  return field && isSecret(field)
    ? mistake(`${field.name} is masked, so it cannot be used here.`)
    : path
}

export function templateOn(resource: ResourceModel, text: string): Template {
  return text.split(/\{([^{}]+)\}/).map((piece, index) => {
    if (index % 2 === 0) return piece
    const path = unmasked(findPath(resource, piece))
    return path.through.every(isToOne) ? path : mistake(`{${piece}} has many values to a record.`)
  })
}

export function sortOn(resource: ResourceModel, text: string): Sort {
  const descending = text.startsWith('-')
  const path = text.slice(descending ? 1 : 0)
  const { through, end } = findPath(resource, path)
  if (end.kind === 'field' && !end.field.sortable) mistake(`${path} has no order to sort by.`)
  const isCount = end.kind === 'record' && through.length === 1
  if (!isCount && !through.every(isToOne))
    mistake(`${path} has many values to a record, so it gives no order.`)
  return {
    path: end.kind === 'record' && through.every(isToOne) ? `${path}.${TITLE}` : path,
    descending,
  }
}

export function sortsOn(resource: ResourceModel, texts: string[]): Sort | undefined {
  return sortOf(texts.map((text) => sortOn(resource, text)))
}

export function searchTargetsOn(
  resource: ResourceModel,
  entry: string | { path: string; language: string },
): SearchTarget[] {
  const { path, language } =
    typeof entry === 'string' ? { path: entry, language: undefined } : entry
  const json = resource.fields.find(
    (field) => typeOf(field).isJson && path.startsWith(`${field.name}.`),
  )
  if (json)
    return [
      { path: findPath(resource, json.name), keys: path.slice(json.name.length + 1).split('.') },
    ]
  return findPaths(resource, path).map((found) => ({ path: unmasked(found), language }))
}
