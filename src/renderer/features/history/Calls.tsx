import { Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { t } from '@shared/language'
import { describeCallResult, type RecordedCall } from '@shared/service'
import classes from './History.module.css'

/** What an entry asked of a service, and what became of it. */
export function Calls({ calls }: { calls: RecordedCall[] | undefined }): ReactNode {
  return calls?.map((call, index) => (
    <div key={index} style={{ overflowWrap: 'anywhere' }}>
      <Text span inherit c={call.outcome === 'done' ? undefined : 'var(--mantine-color-error)'}>
        {t('{count, plural, one {{outcome}} other {{outcome}, for # records}}', {
          outcome: describeCallResult(call),
          count: call.records,
        })}
      </Text>{' '}
      <span className={classes.quiet}>
        · {call.service} · {call.request}
        {call.outcome === 'unknown' &&
          call.idempotencyKey &&
          ` · Idempotency-Key ${call.idempotencyKey}`}
      </span>
    </div>
  ))
}
