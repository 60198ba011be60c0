import { isSecret } from '@shared/field-types'
import { isToOne, named } from '@shared/resource'
import { listed } from '@shared/wording'
import {
  KEYS,
  type AddressTemplate,
  type BodyTemplate,
  type CallModel,
  type Term,
} from '../call-model'
import type { HttpOptions } from '../format/call'
import type { User } from '../format/parts'
import { findPath } from '../lookup'
import type { ResourceModel } from '../model'
import { isUserReference, userValues } from '../user'
import { inputField } from './action-sql'
import { mistake } from './report'
import { formField, usable } from './terms'

/** Checks the references in a call's path and body, and in a link. */

/** What they can stand for, which depends on where they are. */
export interface Vocabulary {
  user: User
  /** Absent where there is no record. */
  resource?: ResourceModel
  form?: ResourceModel
  /** The references that need nothing to be checked against, such as `$keys`. */
  others: string[]
  /** Why `$user` cannot be used. */
  whyNoUser?: string
}

const RECORD = '$record.'
const INPUT = '$input.'
const DEEPEST = 20

export function isTerm(text: unknown): text is string {
  return typeof text === 'string' && /^\$[a-z]/i.test(text)
}

export function termOf(reference: string, vocabulary: Vocabulary): Term {
  const { user, resource, form, others, whyNoUser } = vocabulary
  if (reference.startsWith(RECORD))
    return resource
      ? recordTerm(resource, reference.slice(RECORD.length))
      : mistake(`There is no record here for ${reference} to be about.`)
  if (reference.startsWith(INPUT)) {
    const field = inputField(form, reference.slice(INPUT.length))
    return { reference, input: field.name, shape: field }
  }
  if (isUserReference(reference)) {
    if (whyNoUser && reference.startsWith('$user.')) mistake(whyNoUser)
    const values = userValues(user, reference)
    const isList = reference === '$user.roles' || values.length > 1
    return { reference, fixed: isList ? values : (values[0] ?? null) }
  }
  if (!others.includes(reference)) {
    const known = [resource && '$record.NAME', form && '$input.NAME', !whyNoUser && '$user.NAME']
    const all = [...known.flatMap((one) => one || []), '$settings.NAME', ...others]
    mistake(`${reference} cannot be used here. Use ${listed(all, 'or')}.`)
  }
  if (reference === KEYS && resource?.key.length !== 1)
    mistake('$keys needs a key of one column. Use $record.NAME for each of its columns.')
  return { reference }
}

/** A belongs-to stands for its column, and not for its record's title. */
function recordTerm(resource: ResourceModel, given: string): Term {
  const path = named(resource.relations, given) ? formField(resource, given).name : given
  const found = findPath(resource, path)
  const field = usable(found) ?? mistake(`${given} is a record. Name one of its fields.`)
  if (isSecret(field)) mistake(`${field.name} is masked, so it cannot be used here.`)
  if (!found.through.every(isToOne)) mistake(`${given} has many values to a record.`)
  const keyPart = resource.key.indexOf(path)
  return { reference: RECORD + path, path, shape: field, ...(keyPart >= 0 && { keyPart }) }
}

/** `{name}` is short for `{$record.name}`. */
export function addressTemplateOf(text: string, vocabulary: Vocabulary): AddressTemplate {
  return text.split(/\{([^{}]+)\}/).map((piece, index) => {
    if (index % 2 === 1) return termOf(isTerm(piece) ? piece : RECORD + piece, vocabulary)
    const [stray] = /\$(record|input|user|settings)\.\w+|\$keys\b/.exec(piece) ?? []
    if (stray) mistake(`In an address, a reference goes in braces: {${stray}}.`)
    return /[{}\\\p{Cc}]/u.test(piece)
      ? mistake(`"${text}" has a stray brace, a backslash or a control character.`)
      : piece
  })
}

export function termsIn(template: AddressTemplate): Term[] {
  return template.filter((part) => typeof part !== 'string')
}

/** `usualBody` is sent where the workspace gives none, unless the method takes none. */
export function callOf(
  { service, method = 'POST', path: text, body: given }: HttpOptions,
  vocabulary: Vocabulary,
  usualBody?: unknown,
): CallModel {
  if (!/^\/(?!\/)/.test(text))
    mistake('A path starts with one "/". The service’s address comes from the profile.')
  if (/\/(\.|%2e){1,2} *(\/|$)/i.test(text.replace(/\?.*/s, '')) || text.includes('#'))
    mistake('A path cannot hold "#", nor "." or ".." as a segment.')
  if (method === 'GET' && given)
    mistake('A GET has no body. Put its values in the path, after "?".')
  const path = addressTemplateOf(text, vocabulary)
  const terms = termsIn(path)

  function bodyOf(value: unknown, depth: number): BodyTemplate {
    if (depth > DEEPEST) mistake(`A body can be nested at most ${DEEPEST} deep.`)
    if (isTerm(value)) {
      const term = termOf(value, vocabulary)
      terms.push(term)
      return { term }
    }
    if (Array.isArray(value)) return { items: value.map((item) => bodyOf(item, depth + 1)) }
    if (typeof value === 'object' && value !== null)
      return {
        members: Object.entries(value).map(([name, item]) => [name, bodyOf(item, depth + 1)]),
      }
    const isExact = typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER
    return isExact || value === null || typeof value === 'string' || typeof value === 'boolean'
      ? { json: JSON.stringify(value) }
      : mistake('A body holds text, true, false, null and numbers of up to 15 digits.')
  }
  const body = method === 'GET' ? undefined : bodyOf(given ?? usualBody ?? {}, 0)
  return { service, method, path, body, terms, request: `${method} ${text}` }
}
