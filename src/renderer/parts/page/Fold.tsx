import { UnstyledButton } from '@mantine/core'
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import classes from './Fold.module.css'

interface Props {
  label: string
  /** Something inside needs attention, so it opens. */
  isWanted: boolean
  children: ReactNode
}

/** Once it has been opened its content stays mounted, so that closing it loses nothing half typed. */
export function Fold({ label, isWanted, children }: Props): ReactNode {
  const [state, setState] = useState({ isOpen: isWanted, wasOpen: isWanted })
  if (isWanted && !state.isOpen) setState({ isOpen: true, wasOpen: true })
  const Chevron = state.isOpen ? IconChevronDown : IconChevronRight
  return (
    <div>
      <UnstyledButton
        className={classes.toggle}
        aria-expanded={state.isOpen}
        onClick={() => setState({ isOpen: !state.isOpen, wasOpen: true })}
      >
        <Chevron size={14} aria-hidden />
        {label}
      </UnstyledButton>
      <div hidden={!state.isOpen}>{state.wasOpen && children}</div>
    </div>
  )
}
