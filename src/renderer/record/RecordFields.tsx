import { ActionIcon, CopyButton } from '@mantine/core'
import { IconCheck, IconCopy } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Row } from '@shared/record'
import {
  type Attribute,
  attributesOf,
  named,
  relationAttribute,
  type Resource,
} from '@shared/resource'
import { AttributeDisplay } from '../fields/Display'
import classes from './Record.module.css'

export function RecordFields({ resource, row }: { resource: Resource; row: Row }): ReactNode {
  const hasOnes = resource.relations.filter(({ kind }) => kind === 'hasOne').map(relationAttribute)
  return (
    <dl className={classes.fields}>
      {[...attributesOf(resource), ...hasOnes].map((attribute) => {
        const field = attribute.kind === 'field' ? attribute.field : undefined
        const isWide =
          field && ['text', 'json'].includes(field.type) && named(row.cells, field.name)?.value
        return (
          <div key={attribute.name} data-wide={Boolean(isWide)}>
            <dt title={field && `${field.name}: ${field.databaseType}`}>{attribute.label}</dt>
            <dd>
              <div className={classes.value}>
                <AttributeDisplay attribute={attribute} row={row} view="Value" />
                {field?.hint && <div className={classes.hint}>{field.hint}</div>}
              </div>
              <CopyValue attribute={attribute} row={row} />
            </dd>
          </div>
        )
      })}
    </dl>
  )
}

/** Copies the stored text, not the formatted one. For a related record, that is its key. */
function CopyValue({ attribute, row }: { attribute: Attribute; row: Row }): ReactNode {
  const cell =
    attribute.kind === 'field' && attribute.field.type !== 'password'
      ? named(row.cells, attribute.name)
      : undefined
  const value = cell
    ? !cell.clipped && cell.value
    : named(row.links, attribute.name)?.key.join(', ')
  if (!value) return null

  return (
    <CopyButton value={value}>
      {({ copied, copy }) => (
        <ActionIcon
          className={classes.copy}
          variant="subtle"
          color="gray"
          size={20}
          aria-label={`Copy ${attribute.label}`}
          title="Copy the stored value"
          onClick={copy}
        >
          {copied ? <IconCheck size={13} /> : <IconCopy size={13} />}
        </ActionIcon>
      )}
    </CopyButton>
  )
}
