import type { FieldType } from '@shared/resource'
import { array } from './array'
import { binary } from './binary'
import { boolean } from './boolean'
import { date } from './date'
import { enumeration } from './enum'
import { json } from './json'
import { email, url } from './link'
import { decimal, integer } from './number'
import { password } from './password'
import { code, string, text } from './text'
import { time } from './time'
import { timestamp } from './timestamp'
import type { FieldViews } from './views'

export const FIELD_VIEWS: Record<FieldType, FieldViews> = {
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
  other: code,
}
