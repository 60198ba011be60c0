import { z } from 'zod'
import { isLegible } from '@shared/field-types'
import { LIMITS } from '@shared/limits'
import type { Key, Value } from '@shared/record'
import { shortened } from '@shared/wording'
import { integer, join, parameter, type Sql, sql } from '../../platform/database/sql'
import type { Values } from '../workspace/format/parts'
import { callWorkspace, valueFrom } from '../workspace/functions'
import { wholeResourceOf } from '../workspace/guard'
import {
  type FieldModel,
  type ResourceModel,
  storedFields,
  type Template,
} from '../workspace/model'
import { column, valueThrough } from './columns'
import { keyParts } from './identity'
import { printed, type Source } from './source'

/** Titles that mention each other stop here, and use the plain title. */
const TITLE_DEPTH = 2

const LONG_KEY = 20

const trimmed = (text: Sql): Sql => sql`nullif(btrim(left(${text}, 200)), '')`

/** A record's own words for itself, or NULL where it has none. */
export function titleText(source: Source, depth = 0): Sql {
  const { behaviour, titleFields, spareTitleFields } = source.resource
  if (Array.isArray(behaviour.title) && depth < TITLE_DEPTH)
    return trimmed(templateSql(source, behaviour.title, depth + 1))

  if (behaviour.titleParent?.isOnly) return parentTitle(source, depth)

  const choices = [titleFields, ...spareTitleFields.map((field) => [field])].filter(
    (fields) => fields.length > 0,
  )
  const texts = choices.map((fields) =>
    trimmed(sql`concat_ws(' ', ${join(fields.map(({ name }) => column(source, name)))})`),
  )
  return sql`coalesce(${join([...texts, sql`null::text`])})`
}

function parentTitle(source: Source, depth = 0): Sql {
  const { titleParent } = source.resource.behaviour
  return titleParent && depth < TITLE_DEPTH
    ? valueThrough(source, [titleParent.relation], (parent) => titleText(parent, depth + 1))
    : sql`null::text`
}

export function hasTitle({ behaviour, titleFields }: ResourceModel): boolean {
  return (
    Array.isArray(behaviour.title) ||
    titleFields.length > 0 ||
    Boolean(behaviour.titleParent?.isOnly)
  )
}

export function templateSql(source: Source, template: Template, depth = 0): Sql {
  const parts = template.map((part) => {
    if (typeof part === 'string') return sql`${parameter(part)}::text`
    const { through, end } = part
    return valueThrough(source, through, (owner) =>
      end.kind === 'field'
        ? column(owner, end.field.name)
        : sql`coalesce(${titleText(owner, depth)}, concat_ws(', ', ${join(keyParts(owner))}))`,
    )
  })
  return sql`concat(${join(parts)})`
}

/** What `titleOf` needs: the title, or for a title function, the record. */
export function titleSource(source: Source): Sql {
  const { title, titleParent } = source.resource.behaviour
  if (typeof title === 'function') return recordJson(source)
  return titleParent ? parentTitle(source) : titleText(source)
}

/** Falls back to "Invoice #12", or with a parent that has many, to "Invoice #12 · Ann Lee". */
export function titleOf(resource: ResourceModel, fetched: Value, key: Key): string {
  const { title, titleParent } = resource.behaviour
  const text =
    typeof title === 'function'
      ? valueFrom(callWorkspace('title', () => title(recordFrom(resource, fetched))))
      : fetched
  const words = text?.replace(/\s+/g, ' ')
  if (words && titleParent?.isOnly !== false) return words

  const { identity, singular } = resource
  const parts =
    identity.kind === 'key'
      ? key
      : identity.kind === 'content' && identity.anchor
        ? key.slice(0, 1)
        : []
  const shown = shortened(parts.join(', '), 60)
  const plain = `${singular} ${/^\d+(,|$)/.test(shown) ? '#' : ''}${shown}`.trim()
  // A long key would push the parent out of sight.
  return words
    ? `${shown.length > LONG_KEY ? `${singular} ${shown.slice(0, 8)}…` : plain} · ${words}`
    : plain
}

function givenToFunctions(resource: ResourceModel): FieldModel[] {
  return storedFields(resource).filter(isLegible)
}

/** The record as a function that decorates it sees it: no secrets, no binary, and the start of long text. */
export function recordJson(source: Source): Sql {
  const values = givenToFunctions(source.resource).map(
    ({ name }) => sql`left(${printed(column(source, name))}, ${integer(LIMITS.listText)})`,
  )
  return sql`to_json(array[${join(values)}]::text[])::text`
}

export function recordFrom(resource: ResourceModel, json: Value): Values {
  const values = z.array(z.string().nullable()).parse(JSON.parse(json ?? '[]'))
  // A field that the role hides is there, as NULL.
  return Object.fromEntries([
    ...givenToFunctions(wholeResourceOf(resource)).map(({ name }) => [name, null]),
    ...givenToFunctions(resource).map(({ name }, index) => [name, values[index] ?? null]),
  ])
}
