import type { Field } from '@shared/field'
import { type FieldType, isSecret } from '@shared/field-types'
import type { Look } from '@shared/presentation'
import { array } from './array'
import { binary } from './binary'
import { boolean } from './boolean'
import { code } from './code'
import { color } from './color'
import { date } from './date'
import { decimal } from './decimal'
import { email } from './email'
import { enumeration } from './enum'
import { integer } from './integer'
import { json } from './json'
import { password } from './password'
import { ServiceSelect } from './ServiceSelect'
import { string } from './string'
import { text } from './text'
import { time } from './time'
import { timestamp } from './timestamp'
import { url } from './url'
import type { FieldViews } from './views'
import { LOOK_VIEWS } from './looks'

const FIELD_VIEWS: Record<FieldType, FieldViews> = {
  string,
  text,
  integer,
  decimal,
  money: decimal,
  boolean,
  date,
  time,
  timestamp,
  enum: enumeration,
  uuid: code,
  json,
  array,
  email,
  url,
  password,
  binary,
  color,
  other: code,
}

/** The look's views, and the type's own wherever the look has none. A secret keeps its mask. */
export function viewsFor(field: Field, { name = 'default' }: Look = {}): FieldViews {
  return {
    ...FIELD_VIEWS[field.type],
    ...(!isSecret(field) && LOOK_VIEWS[name]),
    ...(field.optionsFrom && { Input: ServiceSelect }),
  }
}
