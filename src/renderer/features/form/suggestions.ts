import { attributeNamed, columnsOf, isOffPage } from '@shared/attribute'
import type { FormState } from '@shared/presentation'
import { isFilledIn, named, type Resource } from '@shared/resource'
import { type Draft, type DraftChange, untouchedValue } from './draft'

/** Values that rules fill in, for as long as the user leaves their fields alone. */

function isLeftAlone({ changes, touched = [] }: Draft, name: string): boolean {
  return !touched.includes(name) && (named(changes, name)?.isSuggested ?? !named(changes, name))
}

export function withoutSuggestions(draft: Draft): Draft {
  return { ...draft, changes: draft.changes.filter(({ isSuggested }) => !isSuggested) }
}

/** Only what the form shows takes a suggestion, so that none is saved unseen. */
export function openFields(resource: Resource, draft: Draft, shown: string[]): string[] {
  const { base } = draft
  return shown
    .filter((name) => !isOffPage(resource, name, base ? 'edit' : 'new'))
    .flatMap((name) => attributeNamed(resource, name) ?? [])
    .flatMap(columnsOf)
    .filter((name) => {
      const field = named(resource.fields, name)
      const isWritable =
        field && !isFilledIn(resource, field) && (base ? field.updatable : field.creatable)
      return isWritable && isLeftAlone(draft, name) && !named(base?.cells ?? [], name)?.clipped
    })
}

/** The very same draft if it has these suggestions already. An answer may be late, so the user's own changes are looked at again. */
export function withSuggestions(
  resource: Resource,
  draft: Draft,
  { suggested = [] }: FormState,
): Draft {
  const wanted = suggested.flatMap(({ name, value }): DraftChange | [] => {
    const field = named(resource.fields, name)
    if (!field || !isLeftAlone(draft, name) || value === untouchedValue(draft, field)) return []
    return { name, value, was: named(draft.base?.cells ?? [], name)?.value, isSuggested: true }
  })
  const present = draft.changes.filter(({ isSuggested }) => isSuggested)
  const isSame =
    present.length === wanted.length &&
    wanted.every(({ name, value }) => named(present, name)?.value === value)
  return isSame ? draft : { ...draft, changes: [...withoutSuggestions(draft).changes, ...wanted] }
}
