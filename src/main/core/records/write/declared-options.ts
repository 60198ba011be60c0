import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import type { Batch } from './batch'

/** A write that skipped a broken `softDelete`, counter or hook would do what the workspace was written to prevent. */
export function expectOptionsApplied({ writing: { resource }, operation }: Batch): void {
  const option = resource.behaviour.lacking?.[operation]
  if (option === undefined) return
  throw new Refusal(
    'forbidden',
    t(
      'Nothing was changed. The workspace’s {option} for {label} has a mistake, or names something that your database login cannot read.',
      { option, label: resource.label },
    ),
  )
}
