import { Pill, Stack, Text, TextInput } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { LIMITS } from '@shared/limits'
import { type RecordName, sameKey } from '@shared/record'
import type { Relation } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { call } from '../../parts/api/call'
import { query } from '../../parts/api/queries'
import { targetOf, useResources } from '../../parts/resources/resources'
import { reportFailure } from '../../parts/notices/notify'
import { NestedSelect } from '../../parts/select/NestedSelect'
import { formValuesFor } from './control'
import { linksOf, type Picked, withLink } from './draft'
import { FormRow } from './FormRow'
import { isHeldBy, PickNotes } from './PickNotes'
import type { FormScope } from './scope'
import { t } from '@shared/language'

const SHOWN = 15

/** The linked records as pills. A long set shows its start, and a search to reach the rest. */
export function ManyToManyRow({
  form,
  relation,
}: {
  form: FormScope
  relation: Relation
}): ReactNode {
  const { resource, draft } = form
  const [text, setText] = useState<string>()
  const [linked, setLinked] = useState<RecordName[]>([])
  const target = targetOf(useResources(), relation)
  const [search] = useDebouncedValue(text, 200)
  const within = { resource: resource.name, key: draft.base?.key ?? [], relation: relation.name }
  const stored = useQuery({
    ...query('records.list', {
      resource: relation.target,
      within,
      search,
      columns: [],
      limit: SHOWN,
    }),
    placeholderData: keepPreviousData,
    enabled: draft.base !== undefined,
  })

  const { add, remove } = linksOf(draft, relation.name)
  const isIn = (records: RecordName[], { key }: RecordName): boolean =>
    records.some((other) => sameKey(other.key, key))
  const kept = (stored.data?.rows ?? []).filter(
    (record) => !isIn(remove, record) && !isIn(add, record),
  )
  const change = (action: 'add' | 'remove', record: Picked): void =>
    form.change((current) => withLink(current, relation.name, action, record))

  /** Only the start of a long set is on screen, so a record that is picked may be linked already. */
  async function pick(option: Picked): Promise<void> {
    if (isIn(kept, option)) return
    if (relation.multiselect)
      return isIn(remove, option) || !isHeldBy(draft.base, relation, option)
        ? change('add', option)
        : undefined
    const mayBeLinked = (Boolean(stored.data?.next) || text !== undefined) && !isIn(remove, option)
    change('add', option)
    if (!mayBeLinked) return
    const filter = {
      and: target.key.map((name, place) => ({ [name]: { eq: option.key[place] ?? '' } })),
    }
    const { count } = await call('records.count', { resource: relation.target, within, filter })
    if (count > 0) setLinked((known) => [...known, option])
  }
  function drop(record: RecordName): void {
    change('remove', record)
    // It was linked already: the first removal only cancelled the pick, and this one unlinks it.
    if (isIn(add, record) && isIn(linked, record)) change('remove', record)
  }

  const plural = inSentence(relation.label)
  const control = {
    label: relation.label,
    placeholder: t('Search to add…'),
    description:
      relation.hint ??
      (relation.multiselect?.needsParent && kept.length > 0
        ? t('A {thing} cannot be removed here, only moved: it must belong somewhere.', {
            thing: inSentence(target.singular),
          })
        : undefined),
    error: form.problemOn([relation.name]) ?? stored.error?.message,
  }
  return (
    <FormRow control={control} changed={add.length + remove.length > 0}>
      <NestedSelect
        relation={relation}
        source={{
          resource: resource.name,
          relation: relation.name,
          form: formValuesFor(form, relation),
        }}
        title=""
        control={{ ...control, disabled: !relation.can.link }}
        onSelect={(option) => void pick(option).catch(reportFailure)}
      >
        <Stack gap={6} mb={kept.length + add.length > 0 || text !== undefined ? 8 : 0}>
          {(stored.data?.next || text !== undefined) && (
            <TextInput
              aria-label={t('Find among the linked {things}', { things: plural })}
              placeholder={t('Find among the linked {things}', { things: plural })}
              maxLength={LIMITS.searchLength}
              value={text ?? ''}
              onChange={({ target }) => setText(target.value)}
              onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
            />
          )}
          <Pill.Group mt={kept.length + add.length > 0 ? 6 : 0}>
            {[...kept, ...add].map((record) => (
              <Pill
                key={JSON.stringify(record.key)}
                bg="var(--selected)"
                withRemoveButton={relation.can.unlink || isIn(add, record)}
                removeButtonProps={{
                  'aria-label': t('Remove {name}', { name: record.title }),
                  'aria-hidden': false,
                  tabIndex: 0,
                }}
                onRemove={() => drop(record)}
              >
                {record.title}
                {[...kept, ...add].some(
                  (other) => other !== record && other.title === record.title,
                ) && ` #${record.key.join(', ')}`}
              </Pill>
            ))}
            {stored.data?.next && (
              <Text size="xs" c="dimmed">
                {t('and more')}
              </Text>
            )}
          </Pill.Group>
          {remove.length > 0 && (
            <Text size="xs" c="dimmed">
              {t('To be removed: {names}', { names: remove.map(({ title }) => title).join(', ') })}
            </Text>
          )}
          {relation.multiselect && <PickNotes owner={resource} picked={add} />}
        </Stack>
      </NestedSelect>
    </FormRow>
  )
}
