import type { DeletePreview } from '@shared/action'
import type { Key } from '@shared/record'
import type { Session } from '../../../core/records/session'
import type { ActionModel, PermittedResource } from '../../../core/workspace/model'
import type { ServiceSession } from '../../services/services'
import type { Ran, Running } from '../running'
import { runInTransaction, type Prepare } from '../transaction'

/** What a kind of action does in main. */
export interface ActionRunner {
  run(running: Running): Promise<Ran>
  /** Rehearses it for its dialog's sample of changed records. Without this, it shows none. */
  sample?: Prepare
  /** Adds to the question that comes before it. */
  forecast?(
    session: Session & Pick<ServiceSession, 'services'>,
    resource: PermittedResource,
    keys: Key[],
    signal: AbortSignal | undefined,
    action: ActionModel,
  ): Promise<DeletePreview>
}

/** A kind that happens in the database alone. */
export function inDatabase(prepare: Prepare): ActionRunner {
  return { run: (running) => runInTransaction(running, prepare), sample: prepare }
}
