import { columnsOf } from '@shared/attribute'
import {
  type Clause,
  type FormPredicate,
  formPredicateSchema,
  parseCondition,
  parseWith,
  type RuleOf,
  rulesOf,
  textsOf,
} from '@shared/condition'
import { messageOf } from '@shared/refusal'
import { isToOne, named, type Sort, TITLE } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import type { User } from '../format/parts'
import { findAttribute, findField, findPath, findPaths, suggestion } from '../lookup'
import type { FieldModel, Path, ResourceModel, SearchTarget, Template } from '../model'
import { isReference, withReferences } from '../references'
import { mistake } from './report'

/** Checks a workspace's conditions, templates, sorts and search paths against a resource. */

export function userValues(user: User, reference: string): string[] {
  const known = new Map([
    ['$user.login', [user.login]],
    ['$user.id', [user.login]],
    ['$user.roles', user.roles],
    ['$user.admin', [user.admin ? 't' : 'f']],
  ])
  return (
    known.get(reference) ??
    mistake(`There is no reference "${reference}".${suggestion(reference, [...known.keys()])}`)
  )
}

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

function bindUser<P extends string>(clause: Clause<P>, user: User, allowed: Allowed): Clause<P> {
  return withReferences(clause, (reference) => {
    if (reference.startsWith('$user.')) return userValues(user, reference)
    if (reference === '$value' && allowed.value) return reference
    if (reference === '$value' || !allowed.form) mistake(`${reference} cannot be used here.`)
    return `$form.${formField(allowed.form, reference.slice('$form.'.length)).name}`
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
  const clause = bindUser(parseCondition(condition), resource.behaviour.user, allowed)
  for (const rule of rulesOf(clause)) {
    for (const field of findPaths(resource, rule.path).flatMap((found) => usable(found) ?? []))
      checkOperand(field, rule)
  }
  return clause
}

function checkOperand(
  field: FieldModel,
  { path, predicate, operand }: RuleOf<FormPredicate>,
): void {
  const compared = /cont|start|end|matches/.test(predicate)
    ? []
    : textsOf(operand).filter((text) => !isReference(text))
  const problem = compared.map((text) => formatProblem(field, text)).find(Boolean)
  if (problem) mistake(`The value for ${path} ${problem}.`)
}

/** With no resource, the condition can only be about `$user`. */
export function formConditionOn(
  resource: ResourceModel | undefined,
  user: User,
  condition: unknown,
): Clause<FormPredicate> {
  const clause = bindUser(parseWith(formPredicateSchema.options, condition), user, {
    form: resource,
  })
  for (const { path, predicate, operand } of rulesOf(clause)) {
    if (resource && !path.startsWith('$user.'))
      checkOperand(formField(resource, path), { path, predicate, operand })
    else userValues(user, path)
    if (predicate.endsWith('matches')) checkPattern(String(operand))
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
  return field?.type === 'password'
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

export function searchTargetsOn(
  resource: ResourceModel,
  entry: string | { path: string; language: string },
): SearchTarget[] {
  const { path, language } =
    typeof entry === 'string' ? { path: entry, language: undefined } : entry
  const json = resource.fields.find(
    ({ name, type }) => type === 'json' && path.startsWith(`${name}.`),
  )
  if (json)
    return [
      { path: findPath(resource, json.name), keys: path.slice(json.name.length + 1).split('.') },
    ]
  return findPaths(resource, path).map((found) => ({ path: unmasked(found), language }))
}
