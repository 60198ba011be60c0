import { Select } from '@mantine/core'
import type { ReactNode } from 'react'
import { LIMITS } from '@shared/limits'
import { attributesOf, named, type Relation, type Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { targetOf, useResources } from '../app/resources'
import { availableColumns } from '../list/columns'
import type { Subject } from './subject'

export const IN_POPOVER = { withinPortal: false }

interface Props {
  resource: Resource
  subject: Subject | undefined
  onChange: (path: string) => void
}

/** One select for the resource's own fields and relations, and one more for each relation chosen. */
export function PathPicker({ resource, subject, onChange }: Props): ReactNode {
  const resources = useResources()
  const through = subject?.through ?? []
  const names = through.map(({ name }) => name)
  const chosen = subject?.kind === 'field' ? [...names, subject.field.name] : names

  return [undefined, ...through].map((relation, depth) => {
    const prefix = names.slice(0, depth)
    const owner = relation ? targetOf(resources, relation) : resource
    return (
      <Select
        key={JSON.stringify(prefix)}
        aria-label={relation ? `Field of ${inSentence(relation.label)}` : 'Field'}
        placeholder={relation ? `Or a field of ${inSentence(relation.label)}…` : 'Choose a field'}
        data={choicesOf(owner, depth < LIMITS.pathDepth)}
        data-autofocus={depth === 0 || undefined}
        searchable
        selectFirstOptionOnChange
        allowDeselect={depth > 0}
        nothingFoundMessage="No such field"
        maxDropdownHeight={280}
        comboboxProps={IN_POPOVER}
        value={chosen[depth] ?? null}
        onChange={(name) => onChange([...prefix, ...(name === null ? [] : [name])].join('.'))}
      />
    )
  })
}

type Choice = { value: string; label: string }

function choicesOf(owner: Resource, withRelations: boolean): { group: string; items: Choice[] }[] {
  const choice = ({ name, label }: Pick<Relation, 'name' | 'label'>): Choice => ({
    value: name,
    label,
  })
  const usual = attributesOf(owner)
  const isRaw = (name: string): boolean => !named(usual, name)
  const fields = availableColumns(owner).filter(({ kind }) => kind === 'field')

  return [
    {
      group: 'Fields',
      items: usual.filter(({ kind }) => kind === 'field' || withRelations).map(choice),
    },
    {
      group: 'Related',
      items: withRelations ? owner.relations.filter(({ name }) => isRaw(name)).map(choice) : [],
    },
    { group: 'Keys', items: fields.filter(({ name }) => isRaw(name)).map(choice) },
  ].filter(({ items }) => items.length > 0)
}
