import { type Attribute, columnsOf } from '@shared/attribute'
import { isFlag, isMoment, isSecret, isTextual, isWholeNumber, typeOf } from '@shared/field-types'
import { named } from '@shared/resource'
import { limitsRows } from '../guard'
import { snakeCase } from '../labels'
import type { FieldModel, ResourceModel } from '../model'
import { passwordNamed } from './passwords'
import { stampOf } from './stamps'

/** What a field or a parent is to someone who looks at a record. */
export type Meaning = 'key' | 'title' | 'status' | 'ordinary' | 'rare' | 'created' | 'bookkeeping'

const STATUS = /(^|_)(status|state)$|^(stage|phase)$/
const STATUS_FLAG = /^(is_)?(active|enabled|published|approved)$/

const DELETION = /^(deleted|discarded)_at$/

const BOOKKEEPING = new RegExp(
  `^(${[
    'lock_version|lft|rgt|uuid|guid|ulid|instance_id|aud|raw_.*|legacy_.*|.*_(digest|checksum|fingerprint)',
    '(created|updated|modified|deleted)_by(_id|_user_id)?',
    // Signing in, as Devise, Authlogic and Supabase keep track of it.
    '(reset_password|remember|recovery|reauthentication|email_change|phone_change|otp|two_factor|consumed)(_.*)?_(at|status|codes|timestep)',
    '(confirmation|invitation)_(sent|created)_at|(current|last)_(sign_in|login)_ip|current_(sign_in|login)_at',
    'sign_in_count|(failed_)?login_count|failed_attempts|unconfirmed_email|(email|phone)_change',
    // Paperclip's.
    '.*_(file_size|content_type)',
  ].join('|')})$`,
)

export function meaningOf(resource: ResourceModel, attribute: Attribute): Meaning {
  const { key, titleFields } = resource
  const columns = columnsOf(attribute)
  const field = attribute.kind === 'field' ? named(resource.fields, attribute.name) : undefined
  if (field && titleFields.includes(field)) return 'title'
  if (field && key.includes(field.name)) return isRandomKey(field) ? 'bookkeeping' : 'key'
  if (field?.behaviour.isState) return 'status'
  if (field && isMoment(field) && stampOf(field.name) === 'created') return 'created'
  if (field ? isBookkeeping(field) : isBookkeepingParent(resource, attribute)) return 'bookkeeping'
  // A password is looked for on the form, however few records have one.
  if (field && isSecret(field)) return 'ordinary'
  if (field?.nullable && DELETION.test(snakeCase(field.name))) return 'rare'
  if (columns.length > 0 && columns.every((name) => usualIn(resource, name) === 'empty'))
    return 'rare'
  return field && isStatus(resource, field) ? 'status' : 'ordinary'
}

/** The statistics are of all the rows, so they are not used for a role that sees only some, or only some values. */
export function usualIn(resource: ResourceModel, name: string): 'empty' | 'same' | undefined {
  const field = named(resource.fields, name)
  const isHeldBack = limitsRows(resource) || resource.behaviour.guard?.masked.has(name)
  // A resource with a condition is a part of its table too.
  return field && !field.computed && !isHeldBack && !resource.behaviour.where
    ? field.column.nearlyAlways
    : undefined
}

function isRandomKey(field: FieldModel): boolean {
  return Boolean(typeOf(field).isRandom ?? field.behaviour.generated)
}

function isBookkeeping(field: FieldModel): boolean {
  if (field.computed) return false
  if (isSecret(field)) return passwordNamed(field.name) === undefined
  return (
    Boolean(field.automatic) ||
    (isMoment(field) && stampOf(field.name) !== undefined) ||
    field.column.type.name === 'tsvector' ||
    BOOKKEEPING.test(snakeCase(field.name))
  )
}

/** Such as who last changed it, or the content type that a polymorphic relation already stands for. */
function isBookkeepingParent({ relations }: ResourceModel, attribute: Attribute): boolean {
  const [column, other] = columnsOf(attribute)
  return (
    BOOKKEEPING.test(snakeCase(attribute.name)) ||
    (other === undefined &&
      relations.some(
        ({ kind, variant }) =>
          kind === 'belongsTo' && variant !== undefined && variant.column === column,
      ))
  )
}

function isStatus({ fields }: ResourceModel, field: FieldModel): boolean {
  const name = snakeCase(field.name)
  if (isFlag(field)) return STATUS_FLAG.test(name)
  if (!STATUS.test(name) || !(field.choices || isTextual(field) || isWholeNumber(field)))
    return false
  // Beside a city, a state is part of an address.
  const places = ['city', 'country', 'zip', 'postal_code'].map((place) =>
    name.replace(/state$/, place),
  )
  return !name.endsWith('state') || !fields.some((other) => places.includes(snakeCase(other.name)))
}
