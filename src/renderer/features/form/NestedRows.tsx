import { ActionIcon, Button, Group, Stack, Text, Title } from '@mantine/core'
import { IconArrowDown, IconArrowUp, IconPlus, IconTrash } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { resourceFor } from '@shared/attribute'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { FieldProblem } from '@shared/refusal'
import { named, type Relation, type Resource } from '@shared/resource'
import { counted, inSentence } from '@shared/wording'
import { discard } from '../../parts/api/transfer'
import { targetOf, useResources } from '../../parts/resources/resources'
import { Problem } from '../../parts/page/States'
import { AttributeRows } from './AttributeRows'
import classes from './Form.module.css'
import { type Child, childOf, type Draft, numbered, startDraft, uploadsIn } from './draft'
import { type Placement, placementIn, useFormState } from './scope'
import { readChildren } from './theirs'
import type { RecordForm } from './use-record-form'

/** A has-one's or has-many's records, edited on their owner's form and saved with it. */
export function NestedRows({
  form,
  relation,
}: {
  form: RecordForm
  relation: Relation
}): ReactNode {
  const resource = targetOf(useResources(), relation)
  const { base, nested } = form.draft
  const { fields = [], position } = relation.nested ?? {}
  const order = named(resource.fields, position ?? '')

  const owner = { resource: form.resource.name, key: base?.key ?? [] }
  const stored = useQuery({
    queryKey: ['form', 'nested', owner, relation.name, form.saves],
    queryFn: ({ signal }) => readChildren(owner, relation, resource, signal),
    enabled: base !== undefined,
    staleTime: Infinity,
    gcTime: 0,
  })
  if (stored.isLoading || stored.error) return <Problem error={stored.error} />
  if (stored.data?.next) {
    return (
      <Text size="sm" c="dimmed">
        {t('There are more than {records}, so edit them from the record’s page.', {
          records: counted(LIMITS.nestedRecords, { ...resource, label: relation.label }),
        })}
      </Text>
    )
  }

  const loaded = (stored.data?.rows ?? []).map((row) => childOf(resource, row))
  const children = nested.get(relation.name) ?? loaded
  const placement = placementIn(form, relation)
  const kept = children.filter(({ isRemoved }) => !isRemoved)
  const edit = (change: (current: Child[]) => Child[]): void =>
    form.change((draft) => ({
      ...draft,
      nested: new Map(draft.nested).set(
        relation.name,
        change(draft.nested.get(relation.name) ?? loaded),
      ),
    }))
  const editOne = (child: Child, change: (current: Child) => Child[]): void =>
    edit((all) => all.flatMap((other) => (other.id === child.id ? change(other) : other)))
  function remove(child: Child): void {
    if (!child.draft.base) discard(uploadsIn(child.draft))
    editOne(child, (current) => (current.draft.base ? [{ ...current, isRemoved: true }] : []))
  }
  const swap = (a: Child, b: Child): void =>
    edit((all) =>
      numbered(
        all.map((child) => (child.id === a.id ? b : child.id === b.id ? a : child)),
        order,
      ),
    )
  const add = (): void =>
    edit((all) =>
      numbered(
        [
          ...all,
          { id: crypto.randomUUID(), draft: startDraft(resource, undefined, []), isRemoved: false },
        ],
        order,
      ),
    )

  return (
    <Stack component="section" aria-label={relation.label} gap="xs" className={classes.nested}>
      <Group gap="xs">
        <Title order={2} size="md">
          {relation.label}
        </Title>
        {form.isSaving && (
          <Text size="xs" c="dimmed" role="status">
            {t('Locked until the save has finished.')}
          </Text>
        )}
      </Group>
      {form.problemOn([relation.name]) && (
        <Text size="xs" c="var(--mantine-color-error)" role="alert">
          {form.problemOn([relation.name])}
        </Text>
      )}
      {/* A new row has no key yet, so later edits could not be matched to it. Inert also stops rich text and open lists. */}
      <Stack
        renderRoot={(root) => <fieldset {...root} disabled={form.isSaving} />}
        gap="xs"
        className={classes.ruled}
        inert={form.isSaving}
      >
        {kept.map((child, index) => {
          const name = `${resource.singular} ${index + 1}`
          const moves = [
            { label: t('Move {name} up', { name }), Icon: IconArrowUp, other: kept[index - 1] },
            { label: t('Move {name} down', { name }), Icon: IconArrowDown, other: kept[index + 1] },
          ]
          return (
            <div key={child.id} role="group" aria-label={name} className={classes.child}>
              <ChildRows
                resource={resourceFor(resource, child.draft.base)}
                child={child}
                names={fields}
                placement={placement}
                problems={form.problemsOf(relation.name, child.id)}
                change={(change) =>
                  editOne(child, (current) => [{ ...current, draft: change(current.draft) }])
                }
              />
              <Group gap={0} wrap="nowrap">
                {order &&
                  moves.map(({ label, Icon, other }) => (
                    <ActionIcon
                      key={label}
                      variant="subtle"
                      color="gray"
                      bg="none"
                      aria-label={label}
                      disabled={!other}
                      onClick={() => other && swap(child, other)}
                    >
                      <Icon size={15} />
                    </ActionIcon>
                  ))}
                {(resourceFor(resource, child.draft.base).can.delete || !child.draft.base) && (
                  <ActionIcon
                    variant="subtle"
                    color="gray"
                    aria-label={t('Remove {name}', { name })}
                    onClick={() => remove(child)}
                  >
                    <IconTrash size={15} />
                  </ActionIcon>
                )}
              </Group>
            </div>
          )
        })}
        {children
          .filter(({ isRemoved }) => isRemoved)
          .map((child) => (
            <Group key={child.id} gap="xs" c="dimmed">
              {t('{name} will be deleted.', { name: child.draft.base?.title })}
              <Button
                variant="subtle"
                size="compact-xs"
                onClick={() => editOne(child, (current) => [{ ...current, isRemoved: false }])}
              >
                {t('Keep it')}
              </Button>
            </Group>
          ))}
        {resource.can.create && (relation.kind === 'hasMany' || kept.length === 0) && (
          <Group>
            <Button variant="default" leftSection={<IconPlus size={14} />} onClick={add}>
              {t('Add {thing}', { thing: inSentence(resource.singular) })}
            </Button>
          </Group>
        )}
      </Stack>
    </Stack>
  )
}

interface ChildProps {
  resource: Resource
  child: Child
  names: string[]
  placement: Placement
  problems: FieldProblem[]
  change: (edit: (draft: Draft) => Draft) => void
}

function ChildRows({
  resource,
  child: { draft },
  names,
  placement,
  problems,
  change,
}: ChildProps): ReactNode {
  const { state, error } = useFormState(resource, draft, placement, change)
  if (!state) return <div />

  const problemOn = (columns: string[]): string | undefined =>
    problems.find(({ field }) => columns.includes(field))?.message
  const isLocked = draft.base !== undefined && !resource.can.update
  return (
    <fieldset className={classes.ruled} disabled={isLocked}>
      <AttributeRows
        form={{ resource, draft, change, state, problemOn }}
        names={names}
        takesFiles
      />
      <Problem error={error} />
    </fieldset>
  )
}
