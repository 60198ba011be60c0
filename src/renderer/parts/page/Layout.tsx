import { Tabs, Title } from '@mantine/core'
import { Fragment, lazy, type ReactNode, Suspense, useState } from 'react'
import { type Block, namesIn, type Section } from '@shared/presentation'
import { Fold } from './Fold'
import classes from './Layout.module.css'

const FilledText = lazy(async () => ({ default: (await import('../fields/Markup')).FilledText }))

interface Props {
  blocks: Block[]
  /** Draws fields and relations that follow one another. */
  draw: (names: string[]) => ReactNode
  /** Lets a form's rules act on a section. */
  wrap?: (section: Section, content: ReactNode) => ReactNode
  hidden?: string[]
  /** A tab that holds one of these comes to the front. */
  refused?: string[]
}

const isSection = (block: Block | undefined, kind: Section['kind']): block is Section =>
  typeof block === 'object' && block.kind === kind

/** Arranges a record's page or form in a workspace's panels, groups, tabs and sidebars. */
export function Layout({ blocks, ...props }: Props): ReactNode {
  const side = blocks.filter((block) => isSection(block, 'sidebar'))
  const main = <Blocks {...props} blocks={blocks.filter((block) => !isSection(block, 'sidebar'))} />
  if (side.length === 0) return main
  return (
    <div className={classes.columns}>
      {main}
      <aside>
        <Blocks {...props} blocks={side} />
      </aside>
    </div>
  )
}

function Blocks({ blocks, ...props }: Props): ReactNode {
  const { draw, wrap = (_, content) => content } = props
  // Names that follow one another are drawn together, and so are tabs.
  const runs: Block[][] = []
  for (const block of blocks) {
    const last = runs.at(-1)
    const continues =
      typeof block === 'string'
        ? typeof last?.[0] === 'string'
        : isSection(block, 'tab') && isSection(last?.[0], 'tab')
    if (continues) last?.push(block)
    else runs.push([block])
  }

  function drawRun(run: Block[]): ReactNode {
    const [first] = run
    if (typeof first !== 'object') return draw(namesIn(run))
    if (first.text)
      return (
        <div className={classes.text}>
          <Suspense>
            <FilledText markdown={first.text.markdown} values={first.text.values ?? []} />
          </Suspense>
        </div>
      )
    if (first.kind === 'tab')
      return <TabSet {...props} tabs={run.filter((block) => isSection(block, 'tab'))} />
    if (first.kind === 'fold') {
      const names = namesIn(run)
      const isWanted = names.some((name) => props.refused?.includes(name))
      return (
        <Fold label={first.label} isWanted={isWanted}>
          {draw(names)}
        </Fold>
      )
    }
    const heading = first.heading ?? first.label
    return wrap(
      first,
      <section className={classes[first.kind]} aria-label={heading}>
        <Title order={2} size="md" mb="xs">
          {heading}
        </Title>
        <Blocks {...props} blocks={first.blocks} />
      </section>,
    )
  }
  return (
    <div className={classes.blocks}>
      {runs.map((run, index) => (
        <Fragment key={index}>{drawRun(run)}</Fragment>
      ))}
    </div>
  )
}

function TabSet({ tabs, ...props }: Omit<Props, 'blocks'> & { tabs: Section[] }): ReactNode {
  const { hidden = [], refused = [], wrap = (_, content) => content } = props
  const shown = tabs.filter(({ label }) => !hidden.includes(label))
  const refusedTab = shown.find(({ blocks }) =>
    namesIn(blocks).some((name) => refused.includes(name)),
  )?.label
  const [state, setState] = useState({ chosen: '', refusedTab })
  if (refusedTab !== state.refusedTab) setState({ chosen: refusedTab ?? state.chosen, refusedTab })
  const index = Math.max(
    0,
    shown.findIndex(({ label }) => label === state.chosen),
  )

  return (
    <Tabs
      keepMountedMode="display-none"
      value={String(index)}
      onChange={(value) => setState({ ...state, chosen: shown[Number(value)]?.label ?? '' })}
    >
      <Tabs.List mb="md">
        {shown.map(({ label, heading = label }, place) => (
          <Tabs.Tab key={label} value={String(place)}>
            {heading}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {shown.map((tab, place) => (
        <Tabs.Panel key={tab.label} value={String(place)}>
          {wrap(tab, <Blocks {...props} blocks={tab.blocks} />)}
        </Tabs.Panel>
      ))}
    </Tabs>
  )
}
