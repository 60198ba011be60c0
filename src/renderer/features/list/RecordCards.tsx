import type { ReactNode } from 'react'
import { Link } from 'react-router'
import type { Attribute } from '@shared/attribute'
import { isTextual, typeOf } from '@shared/field-types'
import type { Row } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { TickBox } from '../actions/ticks'
import { recordPath } from '../../parts/navigation/paths'
import { FieldDisplay } from '../../parts/fields/Display'
import { filesIn } from '../files/FilesCell'
import { AttributeDisplay } from '../attributes/AttributeDisplay'
import { DeletedMark } from '../attributes/DeletedMark'
import { CardValues } from './CardValues'
import { PeekButton } from './PeekButton'
import classes from './List.module.css'

interface Props {
  resource: Resource
  columns: Attribute[]
  rows: Row[]
  /** One card beneath another, each with its long text written out. */
  asArticles?: boolean
}

export function RecordCards({ resource, columns, rows, asArticles }: Props): ReactNode {
  const bodies = columns.flatMap((column) =>
    asArticles && column.kind === 'field' && isTextual(column.field) && typeOf(column.field).isLong
      ? column.field
      : [],
  )
  // A field that is only a picture heads the card.
  const pictures = columns.filter(
    (column) => column.kind === 'field' && column.field.files?.list === 'preview',
  )
  const values = columns.filter(({ name }) => !named([...bodies, ...pictures], name))
  return (
    <div className={asArticles ? classes.blog : classes.cards}>
      {rows.map((row, index) => (
        // A view's rows can share a key.
        <article key={JSON.stringify([row.key, resource.key.length === 0 && index])}>
          {pictures.map(
            (column) =>
              filesIn(row, column.name).length > 0 && (
                <figure key={column.name}>
                  <AttributeDisplay resource={resource} attribute={column} row={row} view="Cell" />
                </figure>
              ),
          )}
          <h2>
            <PeekButton row={row} />
            <TickBox row={row} among={rows} />
            <Link to={recordPath(resource.name, row.key)} data-opens-row>
              {row.title}
            </Link>
            <DeletedMark row={row} />
          </h2>
          <CardValues resource={resource} columns={values} row={row} isEditable />
          {bodies.map((field) => (
            <FieldDisplay
              key={field.name}
              field={field}
              cell={
                row.denied?.hidden.includes(field.name) ? undefined : named(row.cells, field.name)
              }
              view="Value"
              look={field.looks?.list}
            />
          ))}
        </article>
      ))}
    </div>
  )
}
