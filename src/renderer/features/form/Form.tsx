import { Button, Text } from '@mantine/core'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import { attributeNamed, columnsOf } from '@shared/attribute'
import { t } from '@shared/language'
import { type Block, namesIn } from '@shared/presentation'
import type { Row } from '@shared/record'
import type { FieldProblem } from '@shared/refusal'
import { named, type Relation, type Resource } from '@shared/resource'
import { usualBlocks } from '@shared/usual-layout'
import { useCommand } from '../../parts/navigation/commands'
import { targetOf, useResources } from '../../parts/resources/resources'
import { hasUnsettled, useSettledSubmit } from '../../parts/fields/settling'
import { Layout } from '../../parts/page/Layout'
import { PageBody, PageFooter } from '../../parts/page/Page'
import { Problem } from '../../parts/page/States'
import { ShortReasonInput } from '../../parts/writing/ReasonInput'
import { withTextValues } from '../attributes/texts'
import { AttributeRows } from './AttributeRows'
import { ConflictDialog } from './ConflictDialog'
import { SaveCaveats } from './SaveCaveats'
import classes from './Form.module.css'
import { useLeaveGuard } from './LeaveGuard'
import { NestedRows } from './NestedRows'
import { RuledFieldset } from './RuledFieldset'
import { isWritable, type FormScope } from './scope'
import { StrandedChanges, strandedIn } from './StrandedChanges'
import { useRecordForm, type Saved } from './use-record-form'

interface Props {
  resource: Resource
  /** The record to edit. Without one, the form creates a record. */
  base?: Row
  preset?: [string, string][]
  onSaved: (row: Saved, another: boolean) => void
  onCancel: () => void
}

export function Form({ resource, base: given, preset = [], onSaved, onCancel }: Props): ReactNode {
  const element = useRef<HTMLFormElement>(null)
  const form = useRecordForm(resource, given, element, preset, (row) =>
    namesIn(blocksFor(resource, row, [])),
  )
  const { base } = form.draft
  const resources = useResources()
  const isSaved = useRef(false)
  const [another, setAnother] = useState(false)
  // A field must not move in or out of the fold while the form is open.
  const [opened] = useState(given?.cells ?? preset.map(([name, value]) => ({ name, value })))

  function finish(row: Saved | undefined, addAnother: boolean): void {
    if (!row) return
    isSaved.current = true
    onSaved(row, addAnother)
  }

  const { submit, isWaiting } = useSettledSubmit((addAnother: boolean) => {
    if (form.isSaving || isSaved.current) return
    if (base && !form.isDirty) return onCancel()
    setAnother(addAnother)
    void form.save().then((row) => finish(row, addAnother))
  }, element)
  const isBusy = form.isSaving || isWaiting
  useLeaveGuard(() => (form.isDirty || hasUnsettled(element.current)) && !isSaved.current)
  useCommand('save', () => submit(false))

  // The focus goes to the first input, and after a refusal to the first one that was refused.
  useEffect(() => {
    const scope = form.refusal ? '[data-refused="true"]' : ''
    const inputs =
      element.current?.querySelectorAll<HTMLElement>(`${scope} :is(input, textarea):enabled`) ?? []
    const input = Array.from(inputs).find((candidate) => candidate.offsetParent !== null)
    input?.focus()
  }, [element, form.refusal, form.isReady])

  const { problems = [] } = form.refusal ?? {}
  const blocks = withTextValues(blocksFor(resource, base, opened), {
    resources,
    resource,
    row: base,
    page: 'edit',
  })
  const isBlank =
    !base &&
    relationsOnForm(resource, base).length === 0 &&
    !resource.fields.some((field) => isWritable(form, field))
  const places = problems.map((problem) => placeOf(resources, form, namesIn(blocks), problem))
  const refused = places.filter((place) => place !== undefined)
  const isBesideFields = problems.length > 0 && refused.length === problems.length

  return (
    <form
      ref={element}
      className={classes.form}
      noValidate
      onSubmit={(event) => {
        event.preventDefault()
        submit(false)
      }}
    >
      <PageBody>
        {isBlank && (
          <Text size="sm" c="dimmed">
            {t('There is nothing to fill in. Saving creates the record.')}
          </Text>
        )}
        {form.isReady && (
          <Layout
            blocks={blocks}
            hidden={form.state.hidden}
            refused={refused}
            wrap={({ label }, content) => (
              <RuledFieldset name={label} state={form.state}>
                {content}
              </RuledFieldset>
            )}
            draw={(names) => (
              <AttributeRows
                form={form}
                names={names}
                takesFiles
                nested={({ relation }) => (
                  <NestedRows key={form.saves} form={form} relation={relation} />
                )}
              />
            )}
          />
        )}
      </PageBody>
      {form.refusal && !isBesideFields && strandedIn(form).length === 0 && (
        <div className={classes.problem}>
          <Problem error={form.refusal} />
        </div>
      )}
      <StrandedChanges form={form} />
      <SaveCaveats form={form} />
      <PageFooter>
        <Button type="submit" loading={isBusy && !another}>
          {t('Save')}
        </Button>
        {!base && (
          <Button variant="default" loading={isBusy && another} onClick={() => submit(true)}>
            {t('Save and add another')}
          </Button>
        )}
        <Button variant="default" onClick={onCancel}>
          {t('Cancel')}
        </Button>
        {form.isDirty && (
          <Text size="sm" c="dimmed" ml="xs">
            {t('Unsaved changes')}{' '}
          </Text>
        )}
        {base && form.isDirty && <ShortReasonInput value={form.reason} onChange={form.setReason} />}
      </PageFooter>

      {form.conflicts.length > 0 && (
        <ConflictDialog
          resource={resource}
          conflicts={form.conflicts}
          onResolve={(conceded) => void form.resolve(conceded).then((row) => finish(row, false))}
          onClose={form.dismissConflicts}
        />
      )}
    </form>
  )
}

function relationsOnForm({ relations }: Resource, base: Row | undefined): Relation[] {
  return relations.filter(
    ({ can, nested, hidden }) => !hidden && (nested || can.link || (base && can.unlink)),
  )
}

function blocksFor(resource: Resource, base: Row | undefined, opened: Row['cells']): Block[] {
  const page = base ? 'edit' : 'new'
  return (
    resource.layouts?.[page] ?? usualBlocks(resource, page, opened, relationsOnForm(resource, base))
  )
}

/** The name on the form beside which a problem is shown, if the user can see one. */
function placeOf(
  resources: Resource[],
  form: FormScope,
  names: string[],
  { field, within }: FieldProblem,
): string | undefined {
  const covering = (resource: Resource, among: string[]): string | undefined =>
    among.find((name) => {
      const attribute = attributeNamed(resource, name)
      return attribute && [name, ...columnsOf(attribute)].includes(field)
    })

  const shown = names.filter((name) => !form.state.hidden.includes(name))
  const relation = within && named(form.resource.relations, within.relation)
  if (relation)
    return covering(targetOf(resources, relation), relation.nested?.fields ?? []) && relation.name
  const own = named(form.resource.fields, field)
  return own && !isWritable(form, own) ? undefined : covering(form.resource, shown)
}
