import { attributeNamed, columnsOf, resourceFor } from '@shared/attribute'
import type { Change, Edits } from '@shared/contract'
import { isSecret, isTextual } from '@shared/field-types'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { call } from '../../parts/api/call'
import { targetOf } from '../../parts/resources/resources'
import { valuesShown } from './conflicts'
import { changedChildren, type Draft, fileChanges, linkChanges } from './draft'
import { NO_RULES, type Placement, placementIn, stateRequest } from './scope'
import { withSuggestions } from './suggestions'

/** What a save sends. What was typed into a field that a rule has since hidden or locked stays behind. */
export async function editsOf(
  resources: Resource[],
  resource: Resource,
  given: Draft,
  placement?: Placement,
): Promise<Required<Edits>> {
  if (given.changes.some(({ name }) => !named(resource.fields, name)))
    throw new Refusal(
      'invalid',
      t('A field that you changed is no longer there, so nothing was saved.'),
    )
  const state = resource.hasRules
    ? await call('records.formState', stateRequest(resource, given, placement))
    : NO_RULES
  // A hasty save must not send a suggestion that is a keystroke behind.
  const draft = withSuggestions(resource, given, state)
  const columnsIn = (names: string[]): string[] =>
    names.flatMap((name) => {
      const attribute = attributeNamed(resource, name)
      return attribute ? [name, ...columnsOf(attribute)] : []
    })
  const hidden = columnsIn(state.hidden)
  const locked = columnsIn([...state.disabled, ...state.values.map(({ name }) => name)])
  const isOpen = (name: string): boolean => !hidden.includes(name) && !locked.includes(name)

  const nested = resource.relations
    .filter(({ name }) => isOpen(name) && changedChildren(draft, name).length > 0)
    .map(async (relation) => {
      const records = changedChildren(draft, relation.name).map(
        async ({ draft: child, isRemoved }) => {
          const target = targetOf(resources, relation)
          const key = child.base?.key
          if (isRemoved && child.base)
            return { key, changes: valuesShown(target, child.base), remove: true }
          const within = placementIn({ resource, draft, state }, relation)
          const { changes, files } = await editsOf(
            resources,
            resourceFor(target, child.base),
            child,
            within,
          )
          return { key, changes, files, remove: false }
        },
      )
      return { relation: relation.name, records: await Promise.all(records) }
    })

  return {
    changes: draft.changes
      .filter(({ name, value }) => isOpen(name) || (value === null && !locked.includes(name)))
      .map((change) => asSent(resource, change)),
    links: linkChanges(draft).filter(({ relation }) => isOpen(relation)),
    files: fileChanges(draft).filter(({ field }) => isOpen(field)),
    nested: await Promise.all(nested),
  }
}

/** Spaces alone do not fill a required field in. */
function asSent({ fields }: Resource, { name, value, was }: Change): Change {
  const field = named(fields, name)
  const isBlank =
    field?.required && isTextual(field) && !isSecret(field) && /^\s+$/.test(value ?? '')
  return { name, value: isBlank ? null : value, was, isText: field?.editsText }
}
