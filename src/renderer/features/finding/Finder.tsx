import { Loader, Text } from '@mantine/core'
import { createSpotlight, Spotlight } from '@mantine/spotlight'
import '@mantine/spotlight/styles.css'
import { IconSearch } from '@tabler/icons-react'
import { useState, type ReactNode } from 'react'
import { COMMANDS } from '@shared/commands'
import { t } from '@shared/language'
import { useFocusReturn } from '../../parts/page/use-focus-return'
import { type Entry, useEntries } from './use-entries'

/** Jumps to a page, a command or a record. */
export function Finder({
  mayInspect,
  onClose,
}: {
  mayInspect: boolean
  onClose: () => void
}): ReactNode {
  const [store] = useState(() => {
    const [made, { open }] = createSpotlight()
    open()
    return made
  })
  useFocusReturn()
  const [text, setText] = useState('')
  const { groups: shown, isSearching } = useEntries(text, mayInspect)

  function choose(entry: Entry | undefined): void {
    if (!entry) return
    onClose()
    // Once the dialog has gone, since a command does nothing while one is open.
    setTimeout(entry.run)
  }

  return (
    <Spotlight.Root
      store={store}
      shortcut={null}
      query={text}
      onQueryChange={setText}
      onSpotlightClose={onClose}
      scrollable
      maxHeight={460}
      yOffset="12vh"
      attributes={{ content: { 'aria-label': COMMANDS.find.label() } }}
    >
      <Spotlight.Search
        aria-label={COMMANDS.find.label()}
        placeholder={t('Search records, pages and actions')}
        leftSection={<IconSearch size={16} />}
        rightSection={isSearching && <Loader size="xs" color="gray" />}
        size="md"
        autoFocus
        onKeyDown={({ key, nativeEvent }) =>
          key === 'Enter' &&
          !nativeEvent.isComposing &&
          store.getState().selected < 0 &&
          choose(shown[0]?.[1][0])
        }
      />
      <Spotlight.ActionsList>
        {shown.map(([heading, entries], place) => (
          <Spotlight.ActionsGroup
            key={`${heading} ${place}`}
            label={heading}
            role="group"
            aria-label={heading}
          >
            {entries.map((entry, index) => (
              <Spotlight.Action
                key={index}
                label={entry.label}
                highlightQuery={false}
                rightSection={entry.note && <Text size="xs">{entry.note}</Text>}
                closeSpotlightOnTrigger={false}
                onClick={() => choose(entry)}
              />
            ))}
          </Spotlight.ActionsGroup>
        ))}
        {shown.length === 0 && (
          <Spotlight.Empty>
            {isSearching ? t('Searching…') : t('Nothing by that name.')}
          </Spotlight.Empty>
        )}
      </Spotlight.ActionsList>
    </Spotlight.Root>
  )
}
