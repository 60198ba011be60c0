import { Button, Text } from '@mantine/core'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import type { Row } from '@shared/record'
import { attributesOf, named, type Resource } from '@shared/resource'
import { useCommand } from '../app/commands'
import { PageBody, PageFooter } from '../page/Page'
import { Problem } from '../page/States'
import { BelongsToRow } from './BelongsToRow'
import { ConflictDialog } from './ConflictDialog'
import { FieldRow } from './FieldRow'
import classes from './Form.module.css'
import { isWritable } from './FormRow'
import { LeaveGuard } from './LeaveGuard'
import { ManyToManyRow } from './ManyToManyRow'
import { useRecordForm } from './use-record-form'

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
    const input = element.current?.querySelector<HTMLElement>(
      `${scope} :is(input:not([type="hidden"]), textarea)`,
    )
    input?.focus()
  }, [form.refusal])

  const { problems = [] } = form.refusal ?? {}
  const isOnForm = (name: string): boolean =>
    named(resource.relations, name) !== undefined ||
    resource.fields.some((field) => field.name === name && isWritable(form, field))
  const isBesideFields = problems.length > 0 && problems.every(({ field }) => isOnForm(field))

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
        <div className={classes.rows}>
          {attributesOf(resource).map((attribute) =>
            attribute.kind === 'field' ? (
              <FieldRow key={attribute.name} form={form} field={attribute.field} />
            ) : (
              <BelongsToRow key={attribute.name} form={form} relation={attribute.relation} />
            ),
          )}
          {resource.relations
            .filter(({ can }) => can.link || (base && can.unlink))
            .map((relation) => (
              <ManyToManyRow key={relation.name} form={form} relation={relation} />
            ))}
        </div>
      </PageBody>
      {form.refusal && !isBesideFields && (
        <div className={classes.problem}>
          <Problem error={form.refusal} />
        </div>
      )}
      <PageFooter>
        <Button type="submit" loading={form.isSaving && !another}>
          Save
        </Button>
        {!base && (
          <Button variant="default" loading={form.isSaving && another} onClick={() => submit(true)}>
            Save and add another
          </Button>
        )}
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
        {form.isDirty && (
          <Text size="sm" c="dimmed" ml="xs">
            Unsaved changes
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
