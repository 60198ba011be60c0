import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { leaseServer } from '../../src/main/features/demo/server'
import { atEnd, fixture, openDesk, plainClient, urlOf } from '../../tests/support/database'
import { perFile } from '../../tests/support/file-scope'
import { installationIn } from '../../tests/support/programs'
import { RAILS, tenantSchema } from '../../tests/support/tenants'

/** A PostgreSQL with its default settings. Its folder is kept, since five million orders take minutes to make. */

const FOLDER = join(tmpdir(), 'backdesk-bench')
const PASSWORD = 'made-up data'

export const server = perFile(async () => {
  const { port, release } = await leaseServer(await installationIn(FOLDER), PASSWORD)
  atEnd(release)
  const url = (name, more) => urlOf(name, { port, password: PASSWORD, ...more })
  return { port, url, admin: await plainClient(url('postgres')) }
})

/** Builds it under another name, so that an interrupted run leaves nothing to be mistaken for it. */
export async function kept(name, statements) {
  const { url, admin } = await server()
  if (!(await admin.value('select 1 from pg_database where datname = $1', [name]))) {
    console.log(`Building ${name} in ${FOLDER}…`)
    await admin.run('drop database if exists draft with (force)')
    await admin.run('create database draft')
    const draft = await plainClient(url('draft'))
    for (const statement of [...statements, 'vacuum analyze', 'checkpoint'])
      await draft.run(statement)
    await admin.run(
      `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = 'draft'`,
    )
    await admin.run(`alter database draft rename to ${name}`)
  }
  return { name, url: url(name), sql: await plainClient(url(name)) }
}

export const shop = (orders) =>
  kept(`orders_${orders}`, [fixture('scale.sql').replaceAll(':orders', orders)])

export const manyTenants = (count, isRails = false) =>
  kept(`tenants_${count}${isRails ? '_rails' : ''}`, [
    ...(isRails ? [RAILS] : []),
    ...Array.from({ length: count / 40 }, (_, n) => tenantSchema(`tenant_${n}`, 40)),
  ])

export const manyTables = (count, isRails = false) =>
  kept(`tables_${count}${isRails ? '_rails' : ''}`, [
    ...(isRails ? [RAILS] : []),
    ...Array.from(
      { length: count },
      (
        _,
        n,
      ) => `create table table_${n} (id serial primary key, parent_id int references table_${n >> 1},
        name text not null unique, amount numeric(10, 2) check (amount > 0), note text, created_at timestamptz default now())`,
    ),
  ])

/** A database to write to, which replaces the last one. */
export async function copyOf({ name }, { history }) {
  const { url, admin } = await server()
  await admin.run('drop database if exists copy with (force)')
  // Nobody may be connected to a template.
  await admin.rows(
    'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = $1',
    [name],
  )
  await admin.run(`create database copy template ${name} strategy file_copy`)
  if (history) {
    const { call, desk } = await openDesk(url('copy'))
    await call('schema.migrate', {}).finally(() => desk.close())
  }
  return { name: 'copy', url: url('copy'), sql: await plainClient(url('copy')) }
}
