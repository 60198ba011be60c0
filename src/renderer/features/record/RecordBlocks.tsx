import { ActionIcon, CopyButton } from '@mantine/core'
import { IconCheck, IconCopy } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { type Attribute, presentedOf } from '@shared/attribute'
import { isSecret, typeOf } from '@shared/field-types'
import { t } from '@shared/language'
import type { Block } from '@shared/presentation'
import type { Row } from '@shared/record'
import { isToOne, named, type Relation, type Resource } from '@shared/resource'
import { usualBlocks } from '@shared/usual-layout'
import { query } from '../../parts/api/queries'
import { shownAt } from '../../parts/resources/columns'
import { ListContext } from '../../parts/resources/list-context'
import { useResources } from '../../parts/resources/resources'
import { RelatedRecords } from '../attributes/AttributeDisplay'
import { EditableAttribute } from '../form/EditableAttribute'
import classes from './Record.module.css'
import { RelatedTable } from './RelatedTable'

const CHIPS = 20

/** The workspace's layout, or else every field and then every relation. */
export function blocksOf(resource: Resource, row?: Row): Block[] {
  const children = resource.relations.filter(({ kind, hidden }) => kind !== 'belongsTo' && !hidden)
  const ordered = [
    ...children.filter((relation) => !isTable(relation)),
    ...children.filter(isTable),
  ]
  return resource.layouts?.show ?? usualBlocks(resource, 'show', row?.cells ?? [], ordered)
}

function isTable(relation: Relation): boolean {
  return !isToOne(relation) && !['chips', 'count'].includes(relation.looks?.show.name ?? '')
}

interface Props {
  resource: Resource
  row: Row
}

/** The named fields as one list, and beneath it the named relations that take a table. */
export function RecordBlocks({
  resource,
  row,
  names,
  withTables = true,
}: Props & { names: string[]; withTables?: boolean }): ReactNode {
  const resources = useResources()
  const attributes = names
    .filter((name) => !row.denied?.hidden.includes(name))
    .flatMap((name) => shownAt(resources, resource, name, 'show') ?? [])
  const tables = attributes.flatMap((attribute) =>
    attribute.kind === 'relation' && isTable(attribute.relation) ? attribute.relation : [],
  )
  const listed = attributes.filter(({ name }) => !named(tables, name))
  return (
    // Beside a list, these tables must not take that list's menus and widths for their own.
    <ListContext value={undefined}>
      {listed.length > 0 && (
        <dl className={classes.fields}>
          {listed.map((attribute) => (
            <Entry key={attribute.name} resource={resource} row={row} attribute={attribute} />
          ))}
        </dl>
      )}
      {withTables &&
        tables.map((relation) => (
          <RelatedTable key={relation.name} owner={resource} row={row} relation={relation} />
        ))}
    </ListContext>
  )
}

function Entry({ resource, row, attribute }: Props & { attribute: Attribute }): ReactNode {
  const field = attribute.kind === 'field' ? attribute.field : undefined
  const isWide =
    field?.files || (field && typeOf(field).isLong && named(row.cells, field.name)?.value)
  const { hint } = presentedOf(attribute)
  return (
    <div data-wide={Boolean(isWide)}>
      <dt title={field && `${field.name}: ${field.databaseType}`}>{attribute.label}</dt>
      <dd>
        <div className={classes.value}>
          {attribute.kind === 'relation' && !isToOne(attribute.relation) ? (
            <Summary resource={resource} row={row} relation={attribute.relation} />
          ) : (
            <EditableAttribute resource={resource} attribute={attribute} row={row} view="Value" />
          )}
          {hint && <div className={classes.hint}>{hint}</div>}
        </div>
        <CopyValue attribute={attribute} row={row} />
      </dd>
    </div>
  )
}

/** A to-many relation as chips, or as a count. */
function Summary({ resource, row, relation }: Props & { relation: Relation }): ReactNode {
  const selection = {
    resource: relation.target,
    within: { resource: resource.name, key: row.key, relation: relation.name },
  }
  const total = useQuery(query('records.count', { ...selection, exact: true }))
  const first = useQuery({
    ...query('records.list', { ...selection, columns: [], limit: CHIPS }),
    enabled: relation.looks?.show.name === 'chips',
  })
  if (!total.data || first.isLoading) return total.error?.message ?? '…'
  return (
    <RelatedRecords
      owner={resource}
      row={row}
      relation={relation}
      count={total.data.count}
      first={first.data?.rows ?? []}
    />
  )
}

/** Copies the stored text, not the formatted one. For a related record, that is its key. */
function CopyValue({ attribute, row }: { attribute: Attribute; row: Row }): ReactNode {
  const cell =
    attribute.kind === 'field' && !isSecret(attribute.field) && !attribute.field.files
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
          aria-label={t('Copy {field}', { field: attribute.label })}
          title={t('Copy the stored value')}
          onClick={copy}
        >
          {copied ? <IconCheck size={13} /> : <IconCopy size={13} />}
        </ActionIcon>
      )}
    </CopyButton>
  )
}
