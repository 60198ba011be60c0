import type { ReactNode } from 'react'
import { type Attribute, attributeNamed, isOffPage } from '@shared/attribute'
import { BelongsToRow } from './BelongsToRow'
import { FieldRow } from './FieldRow'
import { FilesRow } from './FilesRow'
import { ManyToManyRow } from './ManyToManyRow'
import { RuledFieldset } from './RuledFieldset'
import type { FormScope } from './scope'

interface Props {
  form: FormScope
  names: string[]
  /** Only a record's form and its nested records save files. */
  takesFiles?: boolean
  /** Draws a nested relation. Nested records have none of their own. */
  nested?: (attribute: Extract<Attribute, { kind: 'relation' }>) => ReactNode
}

export function AttributeRows({ form, names, takesFiles, nested }: Props): ReactNode {
  function row(attribute: Attribute): ReactNode {
    const rules = attribute.kind === 'field' && attribute.field.files
    if (rules && takesFiles) return <FilesRow form={form} field={attribute.field} rules={rules} />
    if (rules && attribute.field.computed) return null
    if (attribute.kind === 'field') return <FieldRow form={form} field={attribute.field} />
    const { relation } = attribute
    if (relation.kind === 'belongsTo') return <BelongsToRow form={form} attribute={attribute} />
    if (relation.nested) return nested?.(attribute)
    return (
      nested &&
      (relation.can.link || relation.can.unlink) && (
        <ManyToManyRow form={form} relation={relation} />
      )
    )
  }

  const { base } = form.draft
  const attributes = names
    .filter(
      (name) =>
        !isOffPage(form.resource, name, base ? 'edit' : 'new') &&
        !base?.denied?.hidden.includes(name),
    )
    .flatMap((name) => attributeNamed(form.resource, name) ?? [])
  return (
    <div>
      {attributes.map((attribute) => (
        <RuledFieldset key={attribute.name} name={attribute.name} state={form.state}>
          {row(attribute)}
        </RuledFieldset>
      ))}
    </div>
  )
}
