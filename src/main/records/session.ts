import { readCatalog } from '../database/catalog/catalog'
import type { Database } from '../database/database'
import type { ResourceModel } from '../workspace/model'
import { resourcesOf } from '../workspace/resources'

/** An open database and what is in it: all that the two pipelines need. */
export interface Session {
  database: Database
  resources: ResourceModel[]
}

export async function readResources(database: Database): Promise<ResourceModel[]> {
  return resourcesOf(await database.read(readCatalog), database.readOnly)
}
