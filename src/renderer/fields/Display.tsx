import type { ReactNode } from 'react'
import { Link } from 'react-router'
import type { Cell, Row } from '@shared/record'
import { type Attribute, type Field, named } from '@shared/resource'
import { recordPath } from '../app/paths'
import classes from './Fields.module.css'
import { FIELD_VIEWS } from './registry'

type View = 'Cell' | 'Value'

function NoValue(): ReactNode {
  return (
    <span className={classes.absent} role="img" aria-label="Not set" title="Not set (NULL)">
      —
    </span>
  )
}

export function FieldDisplay({
  field,
  cell,
  view,
}: {
  field: Field
  cell?: Omit<Cell, 'name'>
  view: View
}): ReactNode {
  if (!cell) return null
  if (cell.value === null) return <NoValue />
  if (cell.value === '')
    return (
      <i className={classes.absent} title="Empty text">
        empty
      </i>
    )

  const Component = FIELD_VIEWS[field.type][view]
  return <Component field={field} value={cell.value} clipped={cell.clipped} bytes={cell.bytes} />
}

/** A field of `row`, or a link to the record behind one of its relations. */
export function AttributeDisplay({
  attribute,
  row,
  view,
}: {
  attribute: Attribute
  row: Row
  view: View
}): ReactNode {
  if (attribute.kind === 'field') {
    return (
      <FieldDisplay field={attribute.field} cell={named(row.cells, attribute.name)} view={view} />
    )
  }
  const { relation } = attribute
  const link = named(row.links, relation.name)
  if (link) return <Link to={recordPath(relation.target, link.key)}>{link.title}</Link>

  // The row refers to a record that row security hides, or that an unchecked key has lost.
  const values = relation.columns.map((name) => named(row.cells, name)?.value ?? null)
  if (relation.kind !== 'belongsTo' || values.includes(null)) return <NoValue />
  return <span title="You cannot see this record">{values.join(', ')}</span>
}
