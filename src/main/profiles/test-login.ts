import type { Outputs } from '@shared/contract'
import type { Login } from '../database/client-config'
import { Database } from '../database/database'
import { sql } from '../database/sql'

export async function testLogin(login: Login): Promise<Outputs['profiles.test']> {
  const database = await Database.open(login, true)
  try {
    const { rows } = await database.read((run) => run(sql`show server_version`))
    return {
      serverVersion: rows[0]?.[0]?.split(' ')[0] ?? '',
      encrypted: Boolean(database.config.ssl),
    }
  } finally {
    await database.close()
  }
}
