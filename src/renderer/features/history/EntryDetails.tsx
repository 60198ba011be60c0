import type { ReactNode } from 'react'
import type { Entry } from '@shared/history'
import { NoValue } from '../../parts/fields/Display'
import type { RecordAddress } from '../../parts/navigation/paths'
import { CaveatNotes } from '../../parts/writing/Caveats'
import { Calls } from './Calls'
import { Changes } from './Changes'
import classes from './History.module.css'

export function EntryDetails({
  entry: { reason, input, changes, notes, calls },
  own,
}: {
  entry: Entry
  own?: RecordAddress
}): ReactNode {
  return (
    <>
      {reason !== null && <q className={classes.text}>{reason}</q>}
      {input.length > 0 && (
        <ul className={classes.values}>
          {input.map(({ name, value }) => (
            <li key={name}>
              <span className={classes.quiet}>{name}</span>
              <span>{value ?? <NoValue />}</span>
            </li>
          ))}
        </ul>
      )}
      <Changes changes={changes} own={own} />
      <Calls calls={calls} />
      <CaveatNotes caveats={{ notes }} />
    </>
  )
}
