import type { Skips } from '@shared/action'
import { traitsOfAction } from '@shared/action-kinds'
import type { ActionOn } from '@shared/contract'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { counted } from '@shared/wording'
import type { Run } from '../../platform/database/transaction'
import { choose, describeSkips, type Chosen, type Skip } from './choose'
import type { Running } from './running'

/** What stops an all-or-nothing run. Its records get their names once the transaction is over. */
export class Stopped extends Error {
  constructor(readonly skips: Skip[]) {
    super()
  }
}

export async function namingStops<T>(
  { session, resource, request }: Running,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof Stopped)) throw error
    const skips = await session.database.read((run) => describeSkips(run, resource, error.skips))
    throw refusalFor(error.skips, skips, request)
  }
}

/** The records to run it for, provided that they are what the user agreed to. A collection has none. */
export async function chooseAsAgreed(
  run: Run,
  { session, resource, action, request }: Running,
  { isLocking = false, most = Infinity } = {},
): Promise<Chosen> {
  if (action.on.includes('collection')) return { keys: [], skips: [] }
  const { input: given = [], expected, skip = action.isPartial } = request
  const fields = traitsOfAction(action).choosesFields ? given.map(({ name }) => name) : []
  const { keys, skips } = await choose(run, session, request, { fields, isLocking })
  if (skips.length > 0 && (keys.length === 0 || !skip)) throw new Stopped(skips)
  if (expected !== undefined && expected !== keys.length)
    throw new Refusal(
      'conflict',
      t('It is now {records} instead of {expected}, so nothing was changed. Look again.', {
        records: counted(keys.length, resource),
        expected,
      }),
    )
  if (keys.length > most) throw new Refusal('invalid', tooMany(most))
  return { keys, skips }
}

export function tooMany(limit: number): string {
  return t('A batch can have at most {limit} records. Narrow the list first.', { limit })
}

function refusalFor([first]: Skip[], { count, records }: Skips, { keys }: ActionOn): Refusal {
  const kind = first?.kind ?? 'invalid'
  const lines = records.slice(0, 10).map(({ title, why }) => `${title}: ${why}`)
  if (keys?.length === 1)
    return new Refusal(kind, (kind === 'not-found' ? first?.why : lines[0]) ?? '')
  const more = count > lines.length ? [t('And {count} more.', { count: count - lines.length })] : []
  return Refusal.ofLines(kind, [t('Nothing was changed.'), ...lines, ...more])
}
