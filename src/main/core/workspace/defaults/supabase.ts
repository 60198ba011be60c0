import type { Table } from '../../../platform/database/catalog/catalog'
import { type Framework, hasColumns } from './framework'

/** The schemas of Supabase's services, and of the extensions that it sets up. */
const INTERNAL =
  /^(auth|storage|_?realtime|_analytics|_supavisor|supabase_(functions|migrations)|extensions|pgbouncer|graphql(_public)?|pgsodium(_masks)?|vault|net|cron|pgmq|pgtle|dbdev)$/

const isUsers = (table: Table): boolean =>
  table.schema === 'auth' &&
  table.name === 'users' &&
  hasColumns(table, 'instance_id', 'aud', 'encrypted_password')

export const supabase: Framework = {
  isMarker: isUsers,
  // The application's tables refer to its users.
  isInternal: (table) => INTERNAL.test(table.schema) && !isUsers(table),
  resembles: ({ schema }) => INTERNAL.test(schema),
  keepsUp: ({ name }) => /^(created|updated)_at$/.test(name),
  hashes: (table, { name }) =>
    isUsers(table) && name === 'encrypted_password' ? 'supabase' : undefined,
}
