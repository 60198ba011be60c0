import { Button, CloseButton } from '@mantine/core'
import { IconArrowRight } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { attributeNamed } from '@shared/attribute'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import type { Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { OptionTitle } from '../../parts/select/use-options'
import { type Edits, type StagedCell, type StagedRecord, withEntries } from './edits'
import { isWaiting } from './lookups'
import { conflictsOf, otherProblems, problemOf, withResolved } from './problems'
import classes from './Review.module.css'
import { LooseValue, StagedValue } from './StagedValue'

interface Props {
  resource: Resource
  record: StagedRecord
  onChange: (change: (edits: Edits) => Edits) => void
}

/** One record's staged cells, before and after, with what is wrong with them. */
export function ReviewedRecord(props: Props): ReactNode {
  const { resource, record } = props
  const title = record.key
    ? record.title
    : t('New {thing}', { thing: inSentence(resource.singular) })
  return (
    <div className={classes.record} role="group" aria-label={title}>
      <b>{title}</b>
      <div>
        {record.cells.map((cell) => (
          <ReviewedCell key={cell.name} {...props} title={title} cell={cell} />
        ))}
        {otherProblems(record).map(({ message }) => (
          <p key={message} className={classes.problem}>
            {message}
          </p>
        ))}
      </div>
    </div>
  )
}

function ReviewedCell({
  resource,
  record,
  title,
  cell,
  onChange,
}: Props & { title: string; cell: StagedCell }): ReactNode {
  const column = attributeNamed(resource, cell.name)
  const label = column?.label ?? cell.name
  const problem = problemOf(record, cell)
  const conflicts = conflictsOf(record, cell)
  const remark = isWaiting(cell) ? t('Searching…') : cell.note
  const theirs = cell.changes.map(({ name, was = null }): Value => {
    const conflict = conflicts.find(({ field }) => field === name)
    return conflict ? (conflict.theirs ?? null) : was
  })
  const hasTitle = column?.kind === 'relation' && !column.relation.variant && !theirs.includes(null)

  return (
    <>
      <div className={classes.change}>
        <span>{label}</span>
        <span className={classes.before}>
          {cell.changes.some(({ was }) => was !== undefined) && (
            <LooseValue
              column={column}
              values={cell.changes.map(({ was }) => was ?? null)}
              title={cell.titleBefore}
            />
          )}
        </span>
        <IconArrowRight size={13} role="img" aria-label={t('becomes')} />
        <span>
          <StagedValue column={column} cell={cell} />
        </span>
        <CloseButton
          size="sm"
          aria-label={t('Discard the change to {field} of {name}', { field: label, name: title })}
          onClick={() => onChange((edits) => withEntries(edits, [{ record, name: cell.name }]))}
        />
      </div>
      {problem ? (
        <p className={classes.problem}>{problem}</p>
      ) : (
        remark && <p className={classes.note}>{remark}</p>
      )}
      {conflicts.length > 0 && (
        <div className={classes.conflict}>
          <span className={classes.note}>{t('Their value')}</span>
          <span>
            {hasTitle ? (
              <OptionTitle
                source={{ resource: resource.name, relation: cell.name }}
                values={theirs.map(String)}
              />
            ) : (
              <LooseValue column={column} values={theirs} />
            )}
          </span>
          <Button
            variant="default"
            size="compact-xs"
            onClick={() => onChange((edits) => withResolved(edits, [[record, cell]], 'mine'))}
          >
            {t('Keep mine')}
          </Button>
          <Button
            variant="default"
            size="compact-xs"
            onClick={() => onChange((edits) => withResolved(edits, [[record, cell]], 'theirs'))}
          >
            {t('Keep theirs')}
          </Button>
        </div>
      )}
    </>
  )
}
