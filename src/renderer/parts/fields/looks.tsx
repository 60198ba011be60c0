import { Badge, Progress } from '@mantine/core'
import { lazy, type ReactNode, Suspense } from 'react'
import { choiceLabel } from '@shared/field'
import type { LookName } from '@shared/presentation'
import classes from './Fields.module.css'
import { code } from './code'
import { image } from './image'
import { TextCell } from './TextDisplay'
import { AreaInput } from './TextInputs'
import { formatDecimal, formatMoney } from './formats'
import type { DisplayProps, FieldViews } from './views'

const Markup = lazy(() => import('./Markup'))
const RichTextInput = lazy(() => import('./RichTextInput'))

function Labelled({ field, value, look }: DisplayProps): ReactNode {
  const color = new Map(Object.entries(look.colors ?? {})).get(value) ?? 'gray'
  return (
    <Badge
      component="span"
      variant="light"
      c="var(--mantine-color-text)"
      color={color}
      radius="sm"
      tt="none"
      fw={550}
      fz="xs"
    >
      {choiceLabel(field, value)}
    </Badge>
  )
}

function Money({ value, look }: DisplayProps): ReactNode {
  return <span className={classes.number}>{formatMoney(value, look)}</span>
}

function Bar({ field, value, look: { max = 100, decimals } }: DisplayProps): ReactNode {
  return (
    <span className={classes.progress}>
      <Progress
        aria-label={field.label}
        value={Math.max(0, Math.min(100, (Number(value) / max) * 100 || 0))}
        size="sm"
        w={64}
      />
      <span className={classes.number}>{formatDecimal(value, decimals)}</span>
    </span>
  )
}

function markup(syntax: 'markdown' | 'html'): Pick<FieldViews, 'Cell' | 'Value'> {
  return {
    Cell: (props) => (
      <Suspense fallback={<TextCell {...props} />}>
        <Markup {...props} syntax={syntax} asLine />
      </Suspense>
    ),
    Value: (props) => (
      <Suspense>
        <Markup {...props} syntax={syntax} />
      </Suspense>
    ),
  }
}

/** A look has only some views. For the others, the field's type has its own. */
export const LOOK_VIEWS: Partial<Record<LookName, Partial<FieldViews>>> = {
  badge: { Cell: Labelled, Value: Labelled },
  code: { Cell: code.Cell, Value: code.Value },
  image,
  money: { Cell: Money, Value: Money },
  progress: { Cell: Bar, Value: Bar },
  markdown: {
    ...markup('markdown'),
    Input: (props) => <AreaInput {...props} monospace minRows={8} />,
  },
  richText: {
    ...markup('html'),
    Input: (props) => (
      <Suspense>
        <RichTextInput {...props} />
      </Suspense>
    ),
  },
}
