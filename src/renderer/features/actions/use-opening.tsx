import { Anchor } from '@mantine/core'
import { notifications } from '@mantine/notifications'
import { useNavigate } from 'react-router'
import type { Opening } from '@shared/action'
import { t } from '@shared/language'
import { conditionOfFilters } from '@shared/preferences'
import { call, isDesktop } from '../../parts/api/call'
import { VIEWER_ZONE } from '../../parts/fields/formats'
import { listPath, recordPath } from '../../parts/navigation/paths'
import { reportFailure, SUCCESS } from '../../parts/notices/notify'
import { receive } from '../transfer/delivery'

/** Goes where an action leads. */
export function useOpening(): (open: Opening) => void {
  const navigate = useNavigate()
  return (open) => {
    if (open.kind === 'url') return openPage(open.url)
    if (open.kind === 'record') return void navigate(recordPath(open.resource, open.key))
    const { resource, scope, filters } = open
    if (open.kind === 'list') return void navigate(listPath(resource, { scope, filters }))
    const selection = {
      resource,
      scope,
      filter: conditionOfFilters(filters),
      timeZone: VIEWER_ZONE,
    }
    call('exports.run', { ...selection, format: open.format }).then(receive, reportFailure)
  }
}

function openPage(url: string): void {
  // A browser opens a tab only for a few seconds after a click. Later, it takes another.
  if (isDesktop || navigator.userActivation?.isActive)
    return void window.open(url, '_blank', 'noreferrer')
  const id = notifications.show({
    ...SUCCESS,
    autoClose: false,
    message: (
      <Anchor
        href={url}
        target="_blank"
        rel="noreferrer"
        size="sm"
        onClick={() => notifications.hide(id)}
      >
        {t('Open {address}', { address: new URL(url).host || url })}
      </Anchor>
    ),
  })
}
