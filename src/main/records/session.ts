import type { Database } from '../database/database'
import type { ResourceModel } from '../workspace/model'
import type { FileKeeping } from './files'
import type { HistoryKeeping } from './write/journal'

/** An open database and what is in it: all that the two pipelines need. */
export interface Session {
  database: Pick<Database, 'read' | 'write' | 'readOnly'>
  files: FileKeeping
  history: HistoryKeeping
  /** Called once a write to a table of settings has been committed. */
  settingsChanged: () => Promise<void>
  /** What the user may see. */
  resources: ResourceModel[]
  /** The same with nothing taken away, for hooks. */
  wholeResources: ResourceModel[]
}
