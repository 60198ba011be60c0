import type { Database } from '../../platform/database/database'
import type { Run } from '../../platform/database/transaction'
import type { PermittedResource, WholeResource } from '../workspace/model'
import type { FileKeeping } from './files'

/** An open database and what is in it: all that the two pipelines need. */
export interface Session {
  database: Pick<Database, 'read' | 'write' | 'rehearse' | 'readOnly'>
  files: FileKeeping
  history: HistoryKeeping
  /** Absent for a write that no workspace shapes. */
  outbox?: OutboxKeeping
  /** Called once a write to a table of settings has been committed. */
  settingsChanged: () => Promise<void>
  /** What the user may see. */
  resources: PermittedResource[]
  /** The same with nothing taken away, for hooks. */
  wholeResources: WholeResource[]
}

/** How a connection keeps its history. */
export interface HistoryKeeping {
  isRequired: boolean
  isInstalled(run: Run): Promise<boolean>
  identity: string | null
  /** The roles that bind the user, as JSON. */
  roles: string | null
  /** Why writing was unlocked, which stands in where no reason is given. */
  reason?: string
}

/** What a write needs of the outbox. */
export interface OutboxKeeping {
  isInstalled(run: Run): Promise<boolean>
  /** Called once a write that added to it has been committed. */
  added: () => Promise<void>
}
