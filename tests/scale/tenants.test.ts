import { beforeAll, expect, test } from 'vitest'
import { createDatabase, refusalOf, scratchFolder } from '../support/database'

const tenant = (name) => `create schema ${name};
  create table ${name}.customers (id int primary key, name text, email text, city text, phone text);
  create table ${name}.orders (id int primary key, customer_id int, total numeric, note text, state text);`

let db
beforeAll(async () => {
  db = await createDatabase(`${['acme', 'globex', 'initech'].map(tenant).join('')}
    alter table initech.orders add column migrated boolean;
    create table plans (id int primary key);
    create table accounts (id int primary key);
    create schema audit;
    create table audit.customers (id int, old jsonb);
    create table audit.orders (id int, old jsonb);`)
})

test('schemas of one shape are tenants, with one that is a migration ahead, and namesakes are not', async () => {
  const app = await db.open()
  expect(await app.call('tenants.list', {})).toEqual({
    schemas: ['acme', 'globex', 'initech'],
    chosen: 'acme',
    listed: [],
  })
})

test('the choice is remembered, and changes no name', async () => {
  const home = scratchFolder()
  const first = await db.open({ home })
  const before = await first.call('resources.list', {})
  await first.call('tenants.choose', { schema: 'globex' })
  expect((await refusalOf(first.call('tenants.choose', { schema: 'audit' }))).message).toBe(
    'There is no tenant “audit”.',
  )
  const second = await db.open({ home })
  expect((await second.call('tenants.list', {})).chosen).toBe('globex')
  expect(await second.call('resources.list', {})).toEqual(before)
})

test('a login is offered only the tenants that it can read, and one alone is none', async () => {
  const granting = (schemas) =>
    `grant usage on schema ${schemas} to $role; grant select on all tables in schema ${schemas} to $role`
  const [two, one] = [await db.openAs(granting('acme, globex')), await db.openAs(granting('acme'))]
  expect((await two.call('tenants.list', {})).schemas).toEqual(['acme', 'globex'])
  expect((await one.call('tenants.list', {})).schemas).toEqual([])
})

test('what a menu names stays listed', async () => {
  const app = await db.shaped('menu: [globex.orders]')
  expect((await app.call('tenants.list', {})).listed).toEqual(['globex.orders'])
})
