import { Button, Text } from '@mantine/core'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import type { Row } from '@shared/record'
import { attributeNamed, attributesOf, columnsOf } from '@shared/attribute'
import { named, type Resource } from '@shared/resource'
import { useCommand } from '../app/commands'
import { PageBody, PageFooter } from '../page/Page'
import { Problem } from '../page/States'
import { ConflictDialog } from './ConflictDialog'
import classes from './Form.module.css'
import { LeaveGuard } from './LeaveGuard'
import { useRecordForm } from './use-record-form'
import { namesIn } from '@shared/presentation'
import type { FieldProblem } from '@shared/refusal'
import { targetOf, useResources } from '../app/resources'
import { Layout } from '../page/Layout'
import { AttributeRows } from './AttributeRows'
import { NestedRows } from './NestedRows'
import { Ruled } from './Ruled'
import { type FormScope, isWritable } from './scope'
import { t } from '@shared/language'

interface Props {
  resource: Resource
  /** The record to edit. Without one, the form creates a record. */
  base?: Row
  preset?: [string, string][]
  onSaved: (row: Row, another: boolean) => void
  onCancel: () => void
}

export function Form({ resource, base, preset = [], onSaved, onCancel }: Props): ReactNode {
  const form = useRecordForm(resource, base, preset)
  const resources = useResources()
  const element = useRef<HTMLFormElement>(null)
  const isSaved = useRef(false)
  const [another, setAnother] = useState(false)

  function finish(row: Row | undefined, addAnother: boolean): void {
    if (!row) return
    isSaved.current = true
    onSaved(row, addAnother)
  }

  function submit(addAnother: boolean): void {
    if (form.isSaving || isSaved.current) return
    if (base && !form.isDirty) return onCancel()
    setAnother(addAnother)
    void form.save().then((row) => finish(row, addAnother))
  }
  useCommand('save', () => submit(false))

  // The focus goes to the first input, and after a refusal to the first one that was refused.
  useEffect(() => {
    const scope = form.refusal ? '[data-refused="true"]' : ''
    const inputs =
      element.current?.querySelectorAll<HTMLElement>(`${scope} :is(input, textarea):enabled`) ?? []
    const input = Array.from(inputs).find((candidate) => candidate.offsetParent !== null)
    input?.focus()
  }, [form.refusal, form.isReady])

  const { problems = [] } = form.refusal ?? {}
  const others = resource.relations.filter(
    ({ can, nested, hidden }) => !hidden && (nested || can.link || (base && can.unlink)),
  )
  const blocks =
    resource.layouts?.[base ? 'edit' : 'new'] ??
    [...attributesOf(resource), ...others].map(({ name }) => name)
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
        {form.isReady && (
          <Layout
            blocks={blocks}
            hidden={form.state.hidden}
            refused={refused}
            wrap={({ label }, content) => (
              <Ruled name={label} state={form.state}>
                {content}
              </Ruled>
            )}
            draw={(names) => (
              <AttributeRows
                form={form}
                names={names}
                nested={({ relation }) => <NestedRows form={form} relation={relation} />}
              />
            )}
          />
        )}
      </PageBody>
      {form.refusal && !isBesideFields && (
        <div className={classes.problem}>
          <Problem error={form.refusal} />
        </div>
      )}
      <PageFooter>
        <Button type="submit" loading={form.isSaving && !another}>
          {t('Save')}
        </Button>
        {!base && (
          <Button variant="default" loading={form.isSaving && another} onClick={() => submit(true)}>
            {t('Save and add another')}
          </Button>
        )}
        <Button variant="default" onClick={onCancel}>
          {t('Cancel')}
        </Button>
        {form.isDirty && (
          <Text size="sm" c="dimmed" ml="xs">
            {t('Unsaved changes')}
          </Text>
        )}
      </PageFooter>

      <LeaveGuard hasChanges={() => form.isDirty && !isSaved.current} />
      {form.theirs && (
        <ConflictDialog
          form={form}
          theirs={form.theirs}
          onResolve={(dropped) => void form.resolve(dropped).then((row) => finish(row, false))}
        />
      )}
    </form>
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
