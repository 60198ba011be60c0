import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect, useRef } from 'react'
import { Link, useLocation } from 'react-router'
import { t } from '@shared/language'
import { named } from '@shared/resource'
import {
  DISCONNECT_PATH,
  listPath,
  SIGN_OUT_PATH,
  VIEW_AS_PATH,
} from '../../parts/navigation/paths'
import { reportWarning } from '../../parts/notices/notify'
import { OPENING } from '../../parts/resources/descriptions'
import { useLeaveGuard } from '../form/LeaveGuard'
import { cellCount } from './edits'
import { hasOpenEditor } from './grid'
import classes from './Grid.module.css'
import { allStaging, forgetAllStaging } from './staging'
import { useGridState } from './subscription'
import { useRescue } from './use-rescue'

/** Staged edits last through any other navigation. */
const CLOSING = [DISCONNECT_PATH, SIGN_OUT_PATH, VIEW_AS_PATH]

function stagedCount(): number {
  return [...allStaging().values()].reduce((sum, { edits }) => sum + cellCount(edits), 0)
}

/** Looks after staged edits for as long as one database is open, and recalls them on every page but their own list. */
export function UnsavedEdits({ isLocked }: { isLocked: boolean }): ReactNode {
  const all = useGridState(allStaging)
  const resources = useQuery({ ...OPENING, enabled: false }).data?.described ?? []
  const { pathname, search } = useLocation()
  const askedAbout = useRef<unknown>(undefined)
  useRescue(all, isLocked)
  useLeaveGuard((to) => {
    if ((to !== undefined && !CLOSING.includes(to)) || !(stagedCount() > 0 || hasOpenEditor()))
      return false
    askedAbout.current = allStaging()
    return t('The changes that you made to cells and have not saved will be lost.')
  })
  useEffect(() => {
    const asked = askedAbout
    return () => {
      const count = asked.current === allStaging() ? 0 : stagedCount()
      forgetAllStaging()
      if (count > 0)
        reportWarning(
          t(
            '{count, plural, one {The database was closed with # unsaved change.} other {The database was closed with # unsaved changes.}}',
            { count },
          ),
        )
    }
  }, [])

  const shown = pathname === '/list' ? new URLSearchParams(search).get('resource') : null
  return [...all].map(([name, { edits }]) => {
    const count = name === shown ? 0 : cellCount(edits)
    const label = named(resources, name)?.label ?? name
    return (
      count > 0 && (
        <aside key={name} className={classes.reminder} aria-label={t('Unsaved changes')}>
          <Link to={listPath(name)}>
            {t(
              '{count, plural, one {# change to {label} is not saved yet.} other {# changes to {label} are not saved yet.}}',
              { count, label },
            )}
          </Link>
        </aside>
      )
    )
  })
}
