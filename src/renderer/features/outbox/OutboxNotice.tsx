import { Alert, Button, Group } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { useEffect, useState, type ReactNode } from 'react'
import { t } from '@shared/language'
import { query } from '../../parts/api/queries'
import { OutboxDialog } from './OutboxDialog'

const LOOK_MS = 3000

/** Says that calls to the application have not got through, and takes no room while all have. `revision` is the workspace's. */
export function OutboxNotice({ revision }: { revision: number }): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const { data, refetch } = useQuery({
    ...query('outbox.list', {}),
    refetchInterval: ({ state }) => state.data?.isUsed !== false && LOOK_MS,
  })
  useEffect(() => void refetch({ cancelRefetch: false }), [revision, refetch])
  if (!data) return null
  return (
    <>
      {data.count > 0 && (
        <Alert
          color="orange"
          radius={0}
          py={6}
          px={20}
          flex="none"
          icon={<IconAlertTriangle size={16} />}
        >
          <Group gap="sm">
            {t(
              '{count, plural, one {# call to the application has} other {# calls to the application have}} not been delivered.',
              { count: data.count },
            )}
            <Button variant="default" size="compact-xs" onClick={() => setOpen(true)}>
              {t('Show the calls')}
            </Button>
          </Group>
        </Alert>
      )}
      {isOpen && <OutboxDialog outbox={data} onClose={() => setOpen(false)} />}
    </>
  )
}
