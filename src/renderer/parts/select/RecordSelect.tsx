import { Combobox, Group, InputBase, Loader, Text, useCombobox } from '@mantine/core'
import { useCallbackRef } from '@mantine/hooks'
import { type ReactNode, type UIEvent, useEffect, useId, useState } from 'react'
import { LIMITS } from '@shared/limits'
import type { Option } from '@shared/record'
import { messageOf } from '@shared/refusal'
import { allowing, callAsking } from '../api/asking'
import { afterClick } from '../fields/after-click'
import { bestMatches } from '../fields/best-matches'
import { useUnsettled } from '../fields/settling'
import type { Control } from '../fields/views'
import { type OptionSource, useOptions } from './use-options'
import { t } from '@shared/language'

interface Props {
  source: OptionSource
  /** The current choice's title, shown until the user starts to search. */
  title: string
  onSelect: (option: Option) => void
  /** The user has emptied the input and left it. */
  onClear?: () => void
  minLength?: number
  control: Control
  /** Shown above the input, such as the choices made so far. */
  children?: ReactNode
}

const READ_ANYWAY = 'read anyway'

export function RecordSelect({
  source,
  title,
  onSelect,
  onClear,
  minLength = 0,
  control,
  children,
}: Props): ReactNode {
  const id = useId()
  const [search, setSearch] = useState<string>()
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() })
  const { dropdownOpened, selectFirstOption, resetSelectedOption } = combobox
  const { options, isCurrent, error, loadMore } = useOptions(source, search ?? '', dropdownOpened)

  const allow = allowing(error)
  const hasOptions = options.length > 0

  // Enter takes the best match, but never one left over from an earlier search.
  useEffect(() => {
    if (search && isCurrent && hasOptions) selectFirstOption()
    else resetSelectedOption()
  }, [search, isCurrent, hasOptions, selectFirstOption, resetSelectedOption])

  const [problem, setProblem] = useState<string>()
  function type(text: string | undefined): void {
    setSearch(text)
    setProblem(undefined)
  }
  function finish(): void {
    type(undefined)
    combobox.closeDropdown()
  }

  /** Takes what the text plainly says: nothing, or one record. Other text stays, and is pointed out. */
  const take = useCallbackRef((text: string, found: Option[]): boolean => {
    // It has been taken already, or typed over.
    if (text !== search) return true
    const isEmptied = text.trim() === ''
    const [match, rival] = bestMatches(text, found, (option) => option.title)
    if (isEmptied || text === title) {
      if (isEmptied && title) onClear?.()
    } else if (match && !rival) onSelect(match)
    else {
      setProblem(
        match
          ? t('Several records match “{text}”. Choose one.', { text })
          : t('Nothing matches “{text}”.', { text }),
      )
      return false
    }
    finish()
    return true
  })
  async function settle(text: string): Promise<boolean> {
    try {
      const isKnown = (isCurrent && !error) || text.trim() === ''
      return take(
        text,
        isKnown
          ? options
          : (await callAsking('records.options', { ...source, search: text })).options,
      )
    } catch (failure) {
      setProblem(messageOf(failure))
      return false
    }
  }
  const ref = useUnsettled<HTMLInputElement>(
    search === undefined ? undefined : () => settle(search),
  )

  const isTooShort = (search ?? '').trim().length < minLength
  const emptyText = isTooShort
    ? t('Type at least {count, plural, one {# character} other {# characters}}', {
        count: minLength,
      })
    : isCurrent
      ? t('Nothing matches')
      : t('Searching…')

  function onScroll({ currentTarget: list }: UIEvent): void {
    if (list.scrollHeight - list.scrollTop - list.clientHeight < 120) loadMore()
  }

  return (
    <Combobox
      store={combobox}
      withinPortal={false}
      floatingStrategy="fixed"
      onOptionSubmit={(index) => {
        if (index === READ_ANYWAY) return allow?.()
        const option = options[Number(index)]
        if (option) onSelect(option)
        finish()
      }}
    >
      <Combobox.Target withExpandedAttribute>
        <InputBase
          {...control}
          ref={ref}
          error={problem ?? control.error}
          id={id}
          role="combobox"
          autoComplete="off"
          maxLength={LIMITS.searchLength}
          placeholder={control.placeholder ?? t('Search…')}
          inputContainer={(input) => (
            <div>
              {children}
              {input}
            </div>
          )}
          rightSection={
            dropdownOpened && !isCurrent ? <Loader size={14} color="gray" /> : <Combobox.Chevron />
          }
          rightSectionPointerEvents="none"
          value={search ?? title}
          onChange={({ target }) => {
            type(target.value)
            combobox.openDropdown()
          }}
          onClick={({ currentTarget }) => {
            if (search === undefined) currentTarget.select()
            combobox.openDropdown()
          }}
          onKeyDown={(event) => {
            // While the list is open, Enter is for choosing and must not submit the form.
            if (event.key === 'Enter' && dropdownOpened) event.preventDefault()
            if (event.key === 'Enter' && search && !isCurrent) void settle(search)
            if (event.key === 'Escape') type(undefined)
          }}
          onBlur={() => {
            combobox.closeDropdown()
            if (search !== undefined) afterClick(() => settle(search))
          }}
          // Escape closes the list, and not a dialog around it.
          data-mantine-stop-propagation={dropdownOpened || search !== undefined || undefined}
        />
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Options
          mah={260}
          style={{ overflowY: 'auto' }}
          aria-label={t('Matches')}
          onScroll={onScroll}
          onMouseDown={(event) => event.preventDefault()}
        >
          {options.map((option, index) => (
            <Combobox.Option key={index} value={String(index)}>
              <Group gap="xs" justify="space-between" wrap="nowrap">
                <Text size="sm" truncate>
                  {option.title}
                </Text>
                <Text size="xs" opacity={0.75} truncate flex="0 2 auto">
                  {option.detail}
                </Text>
              </Group>
            </Combobox.Option>
          ))}
          {(options.length === 0 || error) && (
            <Combobox.Empty>{error?.message ?? emptyText}</Combobox.Empty>
          )}
          {allow && (
            <Combobox.Option value={READ_ANYWAY}>
              <Text size="sm" ta="center">
                {t('Read them anyway')}
              </Text>
            </Combobox.Option>
          )}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  )
}
