import { UnstyledButton } from '@mantine/core'
import { IconArrowRight, IconChevronDown, IconChevronRight } from '@tabler/icons-react'
import { useState, type ReactNode } from 'react'
import { Link } from 'react-router'
import type { Field } from '@shared/field'
import type { RecordChange, RecordedValue } from '@shared/history'
import { t } from '@shared/language'
import { sameKey } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { viewsFor } from '../../parts/fields/registry'
import { type RecordAddress, recordPath } from '../../parts/navigation/paths'
import { resourceNamed, useResources } from '../../parts/resources/resources'
import { FieldDisplay } from '../../parts/fields/Display'
import classes from './History.module.css'

/** What an entry did, record by record. `own` is the record whose page this is, which needs no naming. */
export function Changes({
  changes,
  own,
}: {
  changes: RecordChange[]
  own?: RecordAddress
}): ReactNode {
  const resources = useResources()
  return changes.map((change, index) => {
    const resource = resourceNamed(resources, change.resource)
    const isOwn = own?.resource === change.resource && sameKey(own.key, change.key)
    return resource && <Change key={index} resource={resource} change={change} isOwn={isOwn} />
  })
}

function Change({
  resource,
  change,
  isOwn,
}: {
  resource: Resource
  change: RecordChange
  isOwn: boolean
}): ReactNode {
  const { operation, title, key, exists } = change
  const isCreateOrDelete = operation === 'create' || operation === 'delete'
  const name = (
    <>
      {key.length > 0 && !title.startsWith(resource.singular) && (
        <span className={classes.quiet}>{resource.singular} </span>
      )}
      {exists && !isOwn ? <Link to={recordPath(resource.name, key)}>{title}</Link> : title}
    </>
  )
  const values = change.fields.flatMap(({ name: column, before, after }) => {
    const field = named(resource.fields, column)
    const only = before ?? after
    if (!field || (isCreateOrDelete && only?.value === null && !only.withheld)) return []
    const parent = resource.relations.find(
      ({ kind, columns }) => kind === 'belongsTo' && columns.join() === column,
    )
    return (
      <li key={column}>
        <span className={classes.quiet}>{(parent?.variant ?? parent ?? field).label}</span>
        <span>
          <Recorded field={field} recorded={only} />
          {!isCreateOrDelete && (
            <>
              <IconArrowRight
                size={12}
                role="img"
                aria-label={t('became')}
                className={classes.arrow}
              />
              <Recorded field={field} recorded={after} />
            </>
          )}
        </span>
      </li>
    )
  })
  const list = values.length > 0 && <ul className={classes.values}>{values}</ul>
  if (!isCreateOrDelete)
    return (
      <div>
        {!isOwn && name}
        {list}
      </div>
    )
  return (
    <FoldedValues name={name} label={operation === 'create' ? t('created') : t('deleted')}>
      {list}
    </FoldedValues>
  )
}

/** A whole record's values are many, so they wait to be asked for. */
function FoldedValues({
  name,
  label,
  children,
}: {
  name: ReactNode
  label: string
  children: ReactNode
}): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const Chevron = isOpen ? IconChevronDown : IconChevronRight
  return (
    <div>
      {name}{' '}
      <UnstyledButton
        className={classes.more}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {label} <Chevron size={12} aria-hidden />
      </UnstyledButton>
      {isOpen && children}
    </div>
  )
}

const WITHHELD: Record<NonNullable<RecordedValue['withheld']>, () => string> = {
  secret: () => t('secret, not recorded'),
  large: () => t('too large to record'),
  erased: () => t('erased'),
}

function Recorded({
  field,
  recorded,
}: {
  field: Field
  recorded: RecordedValue | undefined
}): ReactNode {
  if (recorded?.withheld) return <i className={classes.quiet}>{WITHHELD[recorded.withheld]()}</i>
  const { value = null, clipped, title } = recorded ?? {}
  const text = title ?? (field.computed === 'files' ? (value ?? undefined) : undefined)
  // Without its look, so that rounding or shortening cannot hide the difference.
  const look = field.looks?.list.name === 'badge' ? field.looks.list : {}
  return (
    <FieldDisplay
      field={field}
      cell={{ value, clipped, text }}
      view={viewsFor(field).historyView ?? 'Cell'}
      look={look}
    />
  )
}
