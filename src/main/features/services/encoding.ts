import { itemsOf } from '@shared/array-text'
import type { ValueShape } from '@shared/field'
import { typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { urlOf } from '@shared/service'
import type {
  AddressTemplate,
  BodyTemplate,
  CallModel,
  Term,
} from '../../core/workspace/call-model'

/** Fills a workspace's templates in. Each value is encoded for where it goes, and one that would lead elsewhere is refused. */

export interface Bindings {
  /** By their references: the record's values, and such as `$keys`. */
  values: Map<string, Value | string[]>
  input?: Record<string, Value>
}

export interface ServiceRequest {
  service: string
  method: string
  /** The path and the query, to follow the service's address. */
  target: string
  body?: string
}

const LONGEST_ADDRESS = 8000

export function valueOfTerm(term: Term, { values, input }: Bindings): Value | string[] {
  const value = term.input === undefined ? values.get(term.reference) : input?.[term.input]
  return term.fixed ?? value ?? null
}

export function requestOf(
  { service, method, path, body }: CallModel,
  given: Bindings,
): ServiceRequest {
  return { service, method, target: addressOf(path, given), body: body && jsonOf(body, given) }
}

/** The page that a `url` action opens. */
export function linkOf(template: AddressTemplate, given: Bindings): string {
  const link = addressOf(template, given)
  const url = urlOf(link)
  if (url && /^(https?|mailto):$/.test(url.protocol)) return url.href
  throw new Refusal('invalid', t('This is no web or mail address, so it is not opened.'))
}

function addressOf(template: AddressTemplate, given: Bindings): string {
  let address = ''
  for (const part of template) {
    if (typeof part === 'string') address += part
    else address += placed(part, [valueOfTerm(part, given) ?? []].flat(), address)
  }
  // Servers and URL parsers alike resolve such a segment, even when its dots are percent-encoded.
  if (/\/(\.|%2e){1,2}(\/|$)/i.test(address.replace(/[?#].*/s, '')))
    throw new Refusal('invalid', t('“.” and “..” cannot be a part of an address.'))
  if (address.length > LONGEST_ADDRESS)
    throw new Refusal(
      'invalid',
      t('An address can have at most {limit} characters.', { limit: LONGEST_ADDRESS }),
    )
  return address
}

/** `before` is the address so far, which tells what part of it the value is. */
function placed(term: Term, texts: string[], before: string): string {
  const name = term.path ?? term.input ?? term.reference
  function refuse(message: string): never {
    throw new Refusal('invalid', message, term.input ? [{ field: term.input, message }] : [])
  }
  const unfit = (): never => refuse(t('The value of {name} does not fit in an address.', { name }))
  const whole = texts.join(',')
  if (/\p{Surrogate}/u.test(whole)) unfit()
  const encoded = texts.map(encodeURIComponent).join(',')
  if (/[?#]/.test(before)) return encoded
  if (whole === '') refuse(t('The address needs {name}, which is empty.', { name }))
  if (before === '') return whole.trim()
  if (/^mailto:/i.test(before)) return encoded.replaceAll('%40', '@')
  const isInHost = /^https?:\/\/[^/]*$/i.test(before)
  if (isInHost ? !/^[a-z\d-]+(\.[a-z\d-]+)*$/i.test(whole) : /^\.\.?$/.test(whole)) unfit()
  return encoded
}

/** Built as text, so that a JSON field's numbers keep every digit. */
function jsonOf(template: BodyTemplate, given: Bindings): string {
  if ('json' in template) return template.json
  if ('term' in template) return typedJson(valueOfTerm(template.term, given), template.term.shape)
  if ('items' in template) return `[${template.items.map((item) => jsonOf(item, given)).join()}]`
  const members = template.members.map(
    ([name, member]) => `${JSON.stringify(name)}:${jsonOf(member, given)}`,
  )
  return `{${members.join()}}`
}

/** A value stays PostgreSQL's text, unless that would mislead: "f" is true in most languages. */
function typedJson(value: Value | string[], shape: ValueShape | undefined): string {
  if (typeof value !== 'string' || !shape) return JSON.stringify(value)
  const { isFlag, isJson, isList, normalise } = typeOf(shape)
  if (isFlag) return String((normalise?.(value) ?? value) === 't')
  // Whatever an input holds, it must not be able to add to the body around it.
  if (isJson) return isWholeJson(value) ? value : JSON.stringify(value)
  const items = isList && itemsOf(value)
  return items
    ? `[${items.map((item) => typedJson(item, shape.item)).join()}]`
    : JSON.stringify(value)
}

function isWholeJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
