import type { Table } from '../../../platform/database/catalog/catalog'
import { pluralOf } from '../labels'
import { type Framework, hasColumns } from './framework'
import { addModelKeys, tableFinder, type TableFinder } from './loose-keys'

const INTERNAL =
  /^(schema_migrations|data_migrations|ar_internal_metadata|delayed_jobs|friendly_id_slugs|active_admin_comments|good_jobs|que_(jobs|lockers|values)|(active_storage|action_text|action_mailbox|solid_queue|solid_cache|solid_cable|good_job)_\w+)$/

export const rails: Framework = {
  // Other tools have a schema_migrations too, but only Rails keeps nothing but a version in it.
  isMarker: ({ name, columns }) =>
    name === 'ar_internal_metadata' ||
    (name === 'schema_migrations' && columns.map((column) => column.name).join() === 'version'),
  // The sessions that Rails' own generator makes are a model, and have no `data`.
  isInternal: (table) =>
    INTERNAL.test(table.name) ||
    (table.name === 'sessions' && hasColumns(table, 'session_id', 'data')),
  resembles: ({ name }) => pluralOf(name) === name,
  keepsUp: ({ name }) => /^(created|updated)_at$/.test(name),
  hashes(table, { name }) {
    if (/(^|_)password_digest$/.test(name)) return 'bcrypt'
    // A salt of its own means devise-encryptable or Clearance's SHA1, and an IV means attr_encrypted.
    const isOther = ['password_salt', 'salt', 'encrypted_password_iv'].some((one) =>
      hasColumns(table, one),
    )
    return name === 'encrypted_password' && !isOther ? 'devise' : undefined
  },
  addKeys(own, all, run) {
    const find = tableFinder(all)
    return addModelKeys(own, run, (schema, model) => tableOfModel(find, schema, model))
  },
}

/** `Admin::BlogPost` is in admin_blog_posts or in blog_posts. */
export function tableOfModel(find: TableFinder, schema: string, model: string): Table | undefined {
  const parts = model.split('::')
  return parts.flatMap((_, index) => find(schema, pluralOf(parts.slice(index).join('_'))) ?? [])[0]
}
