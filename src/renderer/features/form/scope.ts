import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useEffect } from 'react'
import type { Inputs } from '@shared/contract'
import type { Field } from '@shared/field'
import { typeOf } from '@shared/field-types'
import { emptyFormState, type FormState, stateOfRows } from '@shared/presentation'
import type { Value } from '@shared/record'
import { isFilledIn, named, type Relation, type Resource } from '@shared/resource'
import { query } from '../../parts/api/queries'
import { changedChildren, type Draft, untouchedValue, valueOf } from './draft'
import { openFields, withoutSuggestions, withSuggestions } from './suggestions'

/** One record on a form: the form's own, or one that is nested in it. */
export interface FormScope {
  resource: Resource
  draft: Draft
  change(edit: (draft: Draft) => Draft): void
  /** The message for the first of these fields that was refused and has not been changed since. */
  problemOn(names: string[]): string | undefined
  state: FormState
  isSaving?: boolean
}

export const NO_RULES = emptyFormState()

type Request = Inputs['records.formState']

/** Where a record is being edited. */
export interface Placement {
  /** The names that take suggestions. */
  shown?: string[]
  owner?: Request['owner']
}

function valuesOf(resource: Resource, draft: Draft): Request['values'] {
  const known = resource.fields.filter(
    (field) =>
      !typeOf(field).isBytes &&
      (named(draft.changes, field.name) || untouchedValue(draft, field) !== undefined),
  )
  return known.map((field) => ({
    name: field.name,
    value: field.editsText ? storedOrTyped(draft, field) : valueOf(draft, field),
  }))
}

/** Suggestions are left out, so that they follow from what the user did and not from themselves. */
export function stateRequest(
  resource: Resource,
  draft: Draft,
  { shown = [], owner }: Placement = {},
): Request {
  const typed = withoutSuggestions(draft)
  const changed = typed.changes.map(({ name }) => name)
  const nested = resource.relations.flatMap(({ name: relation, ruled }) => {
    const { rowFields } = ruled ?? {}
    if (!rowFields) return []
    const records = changedChildren(draft, relation).map(({ draft: row, isRemoved }) => {
      const read = row.changes.filter(({ name }) => rowFields.includes(name))
      const among = (areSuggested: boolean): Request['values'] =>
        read
          .filter(({ isSuggested = false }) => isSuggested === areSuggested)
          .map(({ name, value }) => ({ name, value }))
      return {
        key: row.base?.key,
        remove: isRemoved,
        changes: among(false),
        suggested: among(true),
      }
    })
    return { relation, records }
  })
  return {
    resource: resource.name,
    values: valuesOf(resource, typed),
    key: draft.base?.key,
    was:
      draft.base &&
      valuesOf(resource, { ...draft, changes: [] }).filter(({ name }) => changed.includes(name)),
    open: openFields(resource, draft, shown),
    ...{ changed, nested, owner },
  }
}

/** A nested record is told only what its rules use of its owner, so that other typing asks nothing anew. */
export function placementIn(
  { resource, draft, state }: Pick<FormScope, 'resource' | 'draft' | 'state'>,
  { name: relation, nested, ruled }: Relation,
): Placement {
  const values = valuesOf(resource, draft)
    .filter(({ name }) => ruled?.ownerFields.includes(name))
    .map((one) => named(state.values, one.name) ?? one)
  const set = state.values.filter(
    ({ name }) => ruled?.ownerFields.includes(name) && !named(values, name),
  )
  return {
    shown: nested?.fields,
    owner: ruled && {
      resource: resource.name,
      relation,
      values: [...values, ...set],
      state: stateOfRows(state, relation),
    },
  }
}

function storedOrTyped(draft: Draft, { name }: Field): Value {
  return (named(draft.changes, name) ?? named(draft.base?.cells ?? [], name))?.value ?? null
}

/** Main evaluates the rules, as it will on save. Undefined until it first has. With `change`, suggestions go into the draft. */
export function useFormState(
  resource: Resource,
  draft: Draft,
  placement?: Placement,
  change?: FormScope['change'],
): { state: FormState | undefined; error: Error | null } {
  const request = resource.hasRules
    ? stateRequest(resource, draft, placement)
    : { resource: resource.name, values: [], changed: [] }
  const { data, error, isPlaceholderData } = useQuery({
    ...query('records.formState', request),
    enabled: resource.hasRules === true,
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const isBehind = data && !isPlaceholderData && withSuggestions(resource, draft, data) !== draft
  useEffect(() => {
    if (isBehind) change?.((current) => withSuggestions(resource, current, data))
  }, [isBehind, change, resource, data])
  return { state: resource.hasRules && !error ? data : NO_RULES, error }
}

/** A value that a rule sets wins over the typed one. */
export function shownValue({ state, draft }: FormScope, field: Field): Value {
  const forced = named(state.values, field.name)
  return forced ? forced.value : valueOf(draft, field)
}

export function isWritable(
  { resource, draft }: Pick<FormScope, 'resource' | 'draft'>,
  field: Field,
): boolean {
  return !isFilledIn(resource, field) && (draft.base ? field.updatable : field.creatable)
}
