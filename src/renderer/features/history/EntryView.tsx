import { Button, UnstyledButton } from '@mantine/core'
import { IconChevronRight } from '@tabler/icons-react'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import type { Entry } from '@shared/history'
import { t } from '@shared/language'
import type { RecordAddress } from '../../parts/navigation/paths'
import { useTenancy } from '../../parts/resources/tenancy'
import { Byline, headingOf } from './Byline'
import { EntryDetails } from './EntryDetails'
import { EntryDialog } from './EntryDialog'
import classes from './History.module.css'

export function EntryView({ entry, own }: { entry: Entry; own?: RecordAddress }): ReactNode {
  const [dialog, setDialog] = useState<'undo' | 'show'>()
  const { labelled } = useTenancy()
  const { id, undoneBy, mayUndo, hasMore } = entry
  // The button that had the focus goes once the entry is undone.
  const item = useRef<HTMLLIElement>(null)
  const wasAsked = useRef(false)
  useEffect(() => {
    if (wasAsked.current && !mayUndo && document.activeElement === document.body)
      item.current?.focus()
  }, [mayUndo])

  return (
    <li ref={item} tabIndex={-1} className={classes.item}>
      <Byline by={entry} heading={labelled(headingOf(entry), entry.changes[0]?.resource)}>
        <span className={classes.quiet}>
          {undoneBy === null ? `#${id}` : t('#{id}, undone by #{other}', { id, other: undoneBy })}
        </span>
        {mayUndo && (
          <Button
            variant="subtle"
            size="compact-xs"
            aria-label={t('Undo #{id}', { id })}
            onClick={() => {
              wasAsked.current = true
              setDialog('undo')
            }}
          >
            {t('Undo')}
          </Button>
        )}
      </Byline>
      <EntryDetails entry={entry} own={own} />
      {hasMore && (
        <UnstyledButton className={classes.more} onClick={() => setDialog('show')}>
          {t('and more records')} <IconChevronRight size={12} aria-hidden />
        </UnstyledButton>
      )}
      {dialog && (
        <EntryDialog id={id} isUndoing={dialog === 'undo'} onClose={() => setDialog(undefined)} />
      )}
    </li>
  )
}
