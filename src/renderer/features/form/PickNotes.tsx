import { Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import type { Row } from '@shared/record'
import { named, type Relation, type Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import type { Picked } from './draft'

/** Whether a record that a has-many's select offers is this owner's already. */
export function isHeldBy(
  owner: Row | undefined,
  { columns, targetColumns, variant }: Relation,
  { holder }: Picked,
): boolean {
  const expected = (name: string): unknown =>
    name === variant?.column
      ? variant.value
      : named(owner?.cells ?? [], columns[targetColumns.indexOf(name)] ?? '')?.value
  return (
    owner !== undefined &&
    holder !== undefined &&
    holder.values.every(({ name, value }) => value === expected(name))
  )
}

/** Says which picks a save will take away from another parent. */
export function PickNotes({ owner, picked }: { owner: Resource; picked: Picked[] }): ReactNode {
  return (
    <div role="status">
      {picked.map(
        ({ key, title: name, holder }) =>
          holder && (
            <Text key={JSON.stringify(key)} size="xs" fw={550}>
              {holder.title === undefined
                ? t('Saving takes {name} from the {thing} that has it now.', {
                    name,
                    thing: inSentence(owner.singular),
                  })
                : t('Saving takes {name} from {parent}.', { name, parent: holder.title })}
            </Text>
          ),
      )}
    </div>
  )
}
