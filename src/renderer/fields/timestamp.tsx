import { type ReactNode, useState } from 'react'
import { withOffset } from '@shared/local-time'
import { CalendarInput } from './date'
import classes from './Fields.module.css'
import { formatTimestamp, VIEWER_ZONE } from './formats'
import type { DisplayProps, FieldViews, InputProps } from './views'
import { t } from '@shared/language'

function Moment({
  value,
  look,
  precision,
}: DisplayProps & { precision: 'minute' | 'second' }): ReactNode {
  return (
    <span className={classes.number} title={value}>
      {formatTimestamp(value, precision, look)}
    </span>
  )
}

/** A time typed with no offset is the viewer's own, whatever zone the server is in. */
function MomentInput({ field, value, onChange, control }: InputProps): ReactNode {
  const complete = (text: string): string => (field.zoned ? withOffset(text, VIEWER_ZONE) : text)
  const [typed, setTyped] = useState('')
  const text = value !== null && complete(typed) === value ? typed : value
  const change = (next: string): void => {
    setTyped(next)
    onChange(complete(next))
  }

  const reading = field.zoned && value ? formatTimestamp(value, 'minute') : value
  const description = [
    reading !== value && t('Your time: {reading}', { reading: reading ?? '' }),
    control.description,
  ]
    .filter(Boolean)
    .join(' · ')
  return (
    <CalendarInput
      value={text}
      onChange={(next) => change(next ?? '')}
      onPick={(day) =>
        change(`${day}${/^\d{4}-\d\d-\d\d( \d.*)/.exec(text ?? '')?.[1] ?? ' 00:00'}`)
      }
      control={{
        ...control,
        description,
        placeholder: control.placeholder ?? t('YYYY-MM-DD HH:MM'),
      }}
    />
  )
}

export const timestamp: FieldViews = {
  Cell: (props) => <Moment {...props} precision="minute" />,
  Value: (props) => <Moment {...props} precision="second" />,
  Input: MomentInput,
}
