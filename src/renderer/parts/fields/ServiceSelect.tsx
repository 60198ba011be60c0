import { Loader, Select } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { messageOf } from '@shared/refusal'
import type { ServiceOption } from '@shared/service'
import { query } from '../api/queries'
import { bestMatches, containsText } from './best-matches'
import { useUnsettled } from './settling'
import type { InputProps } from './views'

/** A select whose options a service gives. The stored value stays on offer, whatever the service says or fails to. */
export function ServiceSelect({ field, value, onChange, control }: InputProps): ReactNode {
  const { resource = '', action, field: name = '', isSearched } = field.optionsFrom ?? {}
  const [typed, setTyped] = useState('')
  const [problem, setProblem] = useState<string>()
  const [chosen, setChosen] = useState<ServiceOption>()
  const wanted = isSearched ? typed.trim().slice(0, LIMITS.searchLength) : ''
  const [search] = useDebouncedValue(wanted, 250)
  const { data, error, isFetching, refetch } = useQuery({
    ...query('services.options', { resource, action, field: name, search }),
    staleTime: 10_000,
    placeholderData: keepPreviousData,
  })
  const { options = [], hasMore } = data ?? {}
  const isBehind = isFetching || search !== wanted
  const matching = options.filter(({ label }) => isSearched || containsText(label, typed))
  // Its label must not change while the user searches, or it would replace what they have typed.
  const own = [chosen, ...options].find((option) => option?.value === value)
  const current = value === null ? [] : [own ?? { value, label: value }]

  function type(text: string): void {
    if (own && own !== chosen) setChosen(own)
    setTyped(text)
    setProblem(undefined)
  }
  function choose(option: ServiceOption): void {
    type('')
    setChosen(option)
    onChange(option.value)
  }
  /** Text that names one option is that option. */
  function settle(): boolean {
    const [match, rival] = isBehind ? [] : bestMatches(typed, matching, ({ label }) => label)
    if (match && !rival) choose(match)
    else if (isBehind)
      setProblem(t('The options are still loading. Choose one when they are here.'))
    else setProblem(t('“{text}” is not one of the choices.', { text: typed }))
    return match !== undefined && !rival
  }
  const ref = useUnsettled<HTMLInputElement>(typed.trim() ? settle : undefined)
  const offered = [
    ...current.filter(() => !options.some((one) => one.value === value)),
    ...options.map((one) => (one.value === value && own) || one),
  ]
  const shown = new Map((typed ? matching : offered).map((one) => [one.value, one]))
  return (
    <Select
      {...control}
      ref={ref}
      error={problem ?? control.error ?? (error && messageOf(error))}
      description={hasMore ? t('Only the first options are shown.') : control.description}
      searchable
      allowDeselect={false}
      rightSection={isFetching ? <Loader size={12} color="gray" /> : undefined}
      nothingFoundMessage={isBehind ? t('Loading…') : t('Nothing found')}
      data={offered}
      filter={({ options: all }) => all.filter((one) => 'value' in one && shown.has(one.value))}
      comboboxProps={{ withinPortal: false, floatingStrategy: 'fixed' }}
      value={value}
      onInput={({ currentTarget }) => type(currentTarget.value)}
      onKeyDown={({ key }) => key === 'Escape' && type('')}
      onDropdownOpen={() => error && void refetch()}
      onBlur={() => typed.trim() && settle()}
      onOptionSubmit={(picked) => {
        const option = shown.get(picked)
        if (option) choose(option)
      }}
    />
  )
}
