import { Button, Radio, SimpleGrid, Stack, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import type { Row } from '@shared/record'
import { type Attribute, attributesOf, columnsOf } from '@shared/attribute'
import { named } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { FieldDisplay } from '../fields/Display'
import { AttributeDisplay } from '../record/AttributeDisplay'
import { Dialog, DialogButtons } from '../page/Dialog'
import { OptionTitle } from '../select/use-options'
import { conflictsWith, valueOf } from './draft'
import type { RecordForm } from './use-record-form'
import { t } from '@shared/language'

interface Props {
  form: RecordForm
  theirs: Row
  /** Takes the columns in which their value is to stay. */
  onResolve: (dropped: string[]) => void
}

/** Shows both values of each field that two people changed. Neither is chosen for the user. */
export function ConflictDialog({ form, theirs, onResolve }: Props): ReactNode {
  const conflicts = conflictsWith(form.draft, form.resource, theirs)
  const attributes = attributesOf(form.resource).filter((attribute) =>
    columnsOf(attribute).some((name) => named(conflicts, name)),
  )
  const [choices, setChoices] = useState(new Map<string, string>())

  return (
    <Dialog
      title={t('Someone else changed this {thing}', { thing: inSentence(form.resource.singular) })}
      size={640}
      closeOnClickOutside={false}
      onClose={form.dismissConflict}
    >
      <Stack>
        <Text size="sm" c="dimmed">
          {t(
            'Nothing has been saved yet. Choose which value to keep; the other changes, yours and theirs, are all kept.',
          )}
        </Text>
        {attributes.map((attribute) => (
          <Radio.Group
            key={attribute.name}
            label={attribute.label}
            value={choices.get(attribute.name) ?? null}
            onChange={(side) => setChoices(new Map(choices).set(attribute.name, side))}
          >
            <SimpleGrid cols={2} mt={8}>
              <Side value="theirs" label={t('Theirs')}>
                <AttributeDisplay
                  resource={form.resource}
                  attribute={attribute}
                  row={theirs}
                  view="Value"
                />
              </Side>
              <Side value="yours" label={t('Yours')}>
                <YourValue form={form} attribute={attribute} />
              </Side>
            </SimpleGrid>
          </Radio.Group>
        ))}
        <DialogButtons>
          <Button variant="default" onClick={form.dismissConflict}>
            {t('Back to the form')}
          </Button>
          <Button
            disabled={choices.size < attributes.length}
            onClick={() =>
              onResolve(
                attributes.filter(({ name }) => choices.get(name) === 'theirs').flatMap(columnsOf),
              )
            }
          >
            {t('Save these choices')}
          </Button>
        </DialogButtons>
      </Stack>
    </Dialog>
  )
}

function Side({
  value,
  label,
  children,
}: {
  value: string
  label: string
  children: ReactNode
}): ReactNode {
  return (
    <Stack
      gap={6}
      p="sm"
      bd="1px solid var(--mantine-color-default-border)"
      bdrs={8}
      fz="sm"
      style={{ overflowWrap: 'anywhere' }}
    >
      <Radio value={value} label={label} size="xs" />
      <div>{children}</div>
    </Stack>
  )
}

function YourValue({
  form: { resource, draft },
  attribute,
}: {
  form: RecordForm
  attribute: Attribute
}): ReactNode {
  const fields = columnsOf(attribute).flatMap((name) => named(resource.fields, name) ?? [])
  const values = fields.map((field) => valueOf(draft, field)).filter((value) => value !== null)
  if (attribute.kind === 'relation' && values.length === fields.length) {
    const type = values.at(-1)
    const { name, columns } =
      attribute.variants.find(({ variant }) => variant?.value === type) ?? attribute.relation
    return (
      <OptionTitle
        source={{ resource: resource.name, relation: name }}
        values={values.slice(0, columns.length)}
      />
    )
  }
  const [field] = fields
  return (
    field && (
      <FieldDisplay
        field={field}
        cell={{ value: attribute.kind === 'field' ? valueOf(draft, field) : null }}
        view="Value"
      />
    )
  )
}
