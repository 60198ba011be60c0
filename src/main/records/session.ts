import type { Database } from '../database/database'
import type { ResourceModel } from '../workspace/model'

/** An open database and what is in it: all that the two pipelines need. */
export interface Session {
  database: Database
  /** What the user may see. */
  resources: ResourceModel[]
  /** The same with nothing taken away, for hooks. */
  wholeResources: ResourceModel[]
}
