import { randomBytes } from 'node:crypto'
import { urlOf } from './database'

/** Roles belong to the whole server, so each test's get names of their own. */
export function renamingRoles(...roles) {
  const suffix = `_${randomBytes(4).toString('hex')}`
  return {
    role: (name) => name + suffix,
    workspace: (text) =>
      text.replace(new RegExp(`^( +)(${roles.join('|')}):`, 'gm'), `$1$2${suffix}:`),
    /** A login that is a member of `held`, which are created if need be. */
    async login(db, held, grants = '') {
      const user = `user_${randomBytes(4).toString('hex')}`
      await db.sql.run(
        `create role ${user} login password 'secret'; ${grants.replaceAll('$role', user)}`,
      )
      for (const name of held.map((one) => one + suffix)) {
        if (!(await db.sql.value('select 1 from pg_roles where rolname = $1', [name])))
          await db.sql.run(`create role ${name}`)
        await db.sql.run(`grant ${name} to ${user}`)
      }
      return { user, url: urlOf(db.name, { user, password: 'secret' }) }
    },
  }
}

export const EVERYTHING =
  'grant all on all tables in schema public to $role; grant all on all sequences in schema public to $role'
