import { Button, Input } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Field } from '@shared/resource'
import type { Control } from '../fields/views'
import classes from './Form.module.css'
import type { RecordForm } from './use-record-form'

export interface RowAction {
  label: string
  run: () => void
}

interface Props {
  control: Control
  changed: boolean
  /** Offered beside the input, such as setting it to NULL. */
  action?: RowAction
  children: ReactNode
}

export function FormRow({ control, changed, action, children }: Props): ReactNode {
  return (
    <div className={classes.row} data-changed={changed} data-refused={control.error !== undefined}>
      {children}
      {action && (
        <Button
          className={classes.action}
          variant="subtle"
          color="gray"
          size="compact-xs"
          fz="xs"
          aria-label={`${action.label}: ${control.label}`}
          onClick={action.run}
        >
          {action.label}
        </Button>
      )}
    </div>
  )
}

/** A value that the form shows but cannot change. */
export function FixedRow({
  label,
  reason,
  children,
}: {
  label: string
  reason?: string
  children: ReactNode
}): ReactNode {
  return (
    <div className={classes.row}>
      <Input.Wrapper label={label} labelElement="div" description={reason}>
        <div className={classes.fixed}>{children}</div>
      </Input.Wrapper>
    </div>
  )
}

/** A key that the database hands out, such as a serial, is left to the database. */
export function isWritable({ resource, draft }: RecordForm, field: Field): boolean {
  const isHandedOut = resource.key.join() === field.name && field.default?.kind === 'expression'
  return !isHandedOut && (draft.base ? field.updatable : field.creatable)
}

/** The label, required mark, hint and error for the input that sets `fields`. */
export function controlFor(form: RecordForm, label: string, fields: Field[]): Control {
  const required = fields.some((field) => field.required)
  return {
    label,
    withAsterisk: required,
    'aria-required': required,
    description: fields.at(-1)?.hint ?? undefined,
    error: form.problemOn(fields.map(({ name }) => name)),
  }
}
