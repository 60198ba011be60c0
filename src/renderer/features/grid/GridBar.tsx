import { ActionIcon, Button } from '@mantine/core'
import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react'
import { type ReactNode, use, useEffect, useState } from 'react'
import { t } from '@shared/language'
import { named, type Resource } from '@shared/resource'
import { keysLabel, keysOf, useCommand } from '../../parts/navigation/commands'
import { ListContext } from '../../parts/resources/list-context'
import { stopSelecting } from './commands'
import { cellCount, type Edits, NO_EDITS } from './edits'
import { type Grid, gridOf } from './grid'
import classes from './Grid.module.css'
import { onUndoKeys } from './keys'
import { problemAt, problemCount } from './problems'
import { RangeFigures } from './RangeFigures'
import { RangeTools } from './RangeTools'
import { currentRemark, say } from './remark'
import { ReviewDialog } from './ReviewDialog'
import { placeAt } from './sheet'
import { redo, stage, stagingOf, undo } from './staging'
import { useGridState } from './subscription'
import { useCarrying, useLookups } from './use-lookups'

/** Below a list while cells are selected or staged: their figures, their tools, and Save. */
export function GridBar(): ReactNode {
  const resource = use(ListContext)?.resource
  const name = resource?.name ?? ''
  const isShown = useGridState(
    () =>
      gridOf(name)?.range !== undefined || stagingOf(name).edits.size > 0 || currentRemark() !== '',
  )
  useEffect(() => () => say(), [])
  return resource && isShown && <Bar resource={resource} />
}

/** What is wrong with the focused cell, or how its text was read. */
function aboutFocus(grid: Grid | undefined, edits: Edits): { problem?: string; note?: string } {
  const place = grid?.range && placeAt(grid.layout, grid.range.active)
  const record = place && edits.get(place.row.id)
  if (!record) return {}
  return {
    problem: problemAt(record, place.column),
    note: named(record.cells, place.column.name)?.note,
  }
}

function Bar({ resource }: { resource: Resource }): ReactNode {
  const { name } = resource
  const grid = useGridState(() => gridOf(name))
  const range = useGridState(() => grid?.range)
  const layout = useGridState(() => grid?.layout)
  const { edits, past, future } = useGridState(() => stagingOf(name))
  const remark = useGridState(currentRemark)
  const [isReviewing, setReviewing] = useState(false)
  const [reason, setReason] = useState('')
  useLookups(resource, edits)
  useCarrying(resource, edits)
  useEffect(() => {
    document.body.toggleAttribute('data-has-grid-bar', true)
    return () => void document.body.toggleAttribute('data-has-grid-bar', false)
  }, [])

  /** A button first takes what is being typed, and leaves the focus in the cells. */
  const act = (action: () => void) => (): void => {
    if (!grid) return action()
    grid.afterEditing(() => {
      grid.focus()
      action()
    })
  }
  const review = act(() => setReviewing(cellCount(stagingOf(name).edits) > 0))
  useCommand('save', review)
  function discard(): void {
    stage(name, NO_EDITS)
    say(t('The changes were discarded. Undo brings them back.'))
  }

  const count = cellCount(edits)
  if (isReviewing && count === 0) setReviewing(false)
  const problems = [...edits.values()].reduce((sum, record) => sum + problemCount(record), 0)
  const { problem, note } = aboutFocus(grid, edits)
  const steps = [
    {
      label: t('Undo the last edit'),
      keys: 'mod+Z',
      Icon: IconArrowBackUp,
      step: undo,
      left: past,
    },
    {
      label: t('Redo the edit'),
      keys: 'mod+shift+Z',
      Icon: IconArrowForwardUp,
      step: redo,
      left: future,
    },
  ]
  return (
    <>
      <section
        className={classes.bar}
        aria-label={t('Cells')}
        onKeyDown={(event) => event.target instanceof HTMLButtonElement && onUndoKeys(name, event)}
      >
        <div className={classes.about}>
          <span aria-live="polite">
            {problem && <span className={classes.problem}>{problem} </span>}
            {remark || note}
          </span>
          {layout && range && <RangeFigures layout={layout} edits={edits} range={range} />}
        </div>
        <div className={classes.buttons}>
          {grid && <RangeTools grid={grid} />}
          {past.length + future.length > 0 &&
            steps.map(({ label, keys, Icon, step, left }) => (
              <ActionIcon
                key={keys}
                variant="subtle"
                color="gray"
                bg={left.length === 0 ? 'none' : undefined}
                aria-label={label}
                title={`${label} (${keysLabel(keys)})`}
                disabled={left.length === 0}
                onClick={act(() => (say(), step(name)))}
              >
                <Icon size={16} />
              </ActionIcon>
            ))}
          <span aria-live="polite">
            {problems > 0 && (
              <Button
                variant="subtle"
                color="red"
                c="var(--mantine-color-error)"
                px={8}
                onClick={review}
              >
                {t('{count, plural, one {# problem} other {# problems}}', { count: problems })}
              </Button>
            )}
          </span>
          {count > 0 ? (
            <>
              <Button variant="default" onClick={act(discard)}>
                {t('Discard')}
              </Button>
              <Button data-saves-cells title={keysOf('save')} onClick={review}>
                {t('{count, plural, one {Save # change…} other {Save # changes…}}', { count })}
              </Button>
            </>
          ) : (
            <Button
              variant="default"
              onClick={act(() => (grid ? stopSelecting(grid) : (stage(name, NO_EDITS), say())))}
            >
              {t('Done')}
            </Button>
          )}
        </div>
      </section>
      {isReviewing && (
        <ReviewDialog
          {...{ resource, edits, reason }}
          onReason={setReason}
          onClose={() => setReviewing(false)}
        />
      )}
    </>
  )
}
