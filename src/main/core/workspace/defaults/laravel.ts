import { pluralOf } from '../labels'
import { type Framework, hasColumns } from './framework'
import { addModelKeys, tableFinder } from './loose-keys'

/** Laravel's own tables have everyday names, so each is known by its columns too. */
const INTERNAL = new Map(
  Object.entries({
    migrations: ['migration', 'batch'],
    sessions: ['payload', 'last_activity'],
    cache: ['key', 'value', 'expiration'],
    cache_locks: ['key', 'owner', 'expiration'],
    jobs: ['queue', 'payload', 'attempts'],
    job_batches: ['total_jobs', 'failed_job_ids'],
    failed_jobs: ['queue', 'payload', 'exception'],
    password_resets: ['email', 'token'],
    password_reset_tokens: ['email', 'token'],
    personal_access_tokens: ['tokenable_type', 'token'],
  }),
)
const OF_A_PACKAGE =
  /^(telescope_(entries|entries_tags|monitoring)|pulse_(values|entries|aggregates))$/

/** A type is a class, such as `App\Models\BlogPost`, or its alias in the morph map. */
const classOf = (type: string): string => type.split('\\').at(-1) ?? type

export const laravel: Framework = {
  isMarker: (table) => table.name === 'migrations' && hasColumns(table, 'migration', 'batch'),
  isInternal(table) {
    const columns = INTERNAL.get(table.name)
    return columns ? hasColumns(table, ...columns) : OF_A_PACKAGE.test(table.name)
  },
  resembles: ({ columns }) =>
    columns.some(({ name, type }) => name === 'created_at' && type.secondDigits === 0),
  keepsUp: ({ name }) => /^(created|updated)_at$/.test(name),
  generates({ name, type }, isKey) {
    if (!isKey && !/^(uuid|ulid)$/.test(name)) return undefined
    if (type.name === 'uuid' || type.maxLength === 36) return 'uuid7'
    return type.maxLength === 26 ? 'lowerUlid' : undefined
  },
  hashes: (table, { name }) =>
    name === 'password' && (table.name === 'users' || hasColumns(table, 'remember_token'))
      ? 'laravel'
      : undefined,
  bcrypt: 'laravel',
  addKeys(own, all, run) {
    const find = tableFinder(all)
    return addModelKeys(own, run, (schema, type) => find(schema, pluralOf(classOf(type))), classOf)
  },
}
