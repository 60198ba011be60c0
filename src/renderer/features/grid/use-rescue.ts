import { useEffect, useState } from 'react'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { call, isDesktop } from '../../parts/api/call'
import { reportWarning } from '../../parts/notices/notify'
import { recordsToSave, type StagedRecord } from './edits'
import { amend, type Staging } from './staging'

/** Main holds a copy of the staged edits, so that they outlive a crash. */

type Copy = [resource: string, records: StagedRecord[]][]

const PAUSE_MS = 250

function keep(text: string | null): void {
  call('draft.keep', { of: 'grid', text }).catch(() => undefined)
}

/** Browser tabs share main's copy. One that has edits holds this lock, so that a second tab does not take them too. */
const TAB_LOCK = 'staged edits'

async function take(): Promise<string | null> {
  const { held = [] } = isDesktop ? {} : await navigator.locks.query()
  return held.some(({ name }) => name === TAB_LOCK) ? null : call('draft.take', { of: 'grid' })
}

function restore(text: string): void {
  const copy: Copy = JSON.parse(text)
  for (const [resource, records] of copy)
    amend(resource, (since) => new Map([...records.map((one) => [one.id, one] as const), ...since]))
  reportWarning(t('The window had to be reloaded. What you had typed is back, and not yet saved.'))
}

function keepCopy(copy: Copy): void {
  const text = JSON.stringify(copy)
  const fits = text.length <= LIMITS.draftLength
  keep(fits ? text : null)
  if (!fits) reportWarning(t('These changes are too large to outlast a crash. Save them soon.'))
}

/** Main answers neither call while the window is locked. */
export function useRescue(all: ReadonlyMap<string, Staging>, isLocked: boolean): void {
  const [hasLooked, setLooked] = useState(false)
  useEffect(() => {
    if (hasLooked || isLocked) return undefined
    const asking = new AbortController()
    void take()
      .catch(() => null)
      .then((text) => {
        if (asking.signal.aborted) return
        if (text !== null) restore(text)
        setLooked(true)
      })
    return () => asking.abort()
  }, [hasLooked, isLocked])

  const hasEdits = [...all.values()].some(({ edits }) => edits.size > 0)
  useEffect(() => {
    if (!hasEdits || isDesktop) return undefined
    let release: (() => void) | undefined
    const released = new Promise<void>((resolve) => (release = resolve))
    void navigator.locks.request(TAB_LOCK, { mode: 'shared' }, () => released)
    return release
  }, [hasEdits])

  useEffect(() => {
    if (!hasLooked || isLocked || all.size === 0) return undefined
    const copy: Copy = [...all].map(([resource, { edits }]) => [resource, recordsToSave(edits)])
    const staged = copy.filter(([, records]) => records.length > 0)
    // At once, because what has been saved must not come back and be saved again.
    if (staged.length === 0) return keep(null)
    const timer = setTimeout(() => keepCopy(staged), PAUSE_MS)
    // The user has been asked, and chose to leave.
    const drop = (): void => keep(null)
    window.addEventListener('pagehide', drop)
    return () => {
      clearTimeout(timer)
      window.removeEventListener('pagehide', drop)
    }
  }, [all, hasLooked, isLocked])
}
