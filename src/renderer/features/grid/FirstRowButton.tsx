import { Button } from '@mantine/core'
import type { ReactNode } from 'react'
import { flushSync } from 'react-dom'
import type { Selection } from '@shared/contract'
import { t } from '@shared/language'
import type { Resource } from '@shared/resource'
import { startSelecting } from './commands'
import { withNewRecords } from './edits'
import { gridOf } from './grid'
import { stage, stagingOf } from './staging'
import { useStart } from './use-start'

/** Gives an empty list a table to type or paste into. */
export function FirstRowButton(props: { resource: Resource; selection: Selection }): ReactNode {
  const { name } = props.resource
  const start = useStart(props.resource, props.selection)
  if (!start) return null
  const add = (): void => {
    flushSync(() => stage(name, withNewRecords(stagingOf(name).edits, 1, start)))
    const grid = gridOf(name)
    if (grid) startSelecting(grid)
  }
  return (
    <Button variant="default" onClick={add}>
      {t('Add a row')}
    </Button>
  )
}
