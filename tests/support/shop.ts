import { createDatabase } from './database'

/** A schema for the tests of actions, states and the history. */
export const SHOP = `
  create table staff (id int primary key, name text not null, active boolean not null default true);
  create table customers (
    id serial primary key, name text not null, country text not null default 'Peru', email text unique,
    phone text, vip boolean not null default false, credit int not null default 0 check (credit >= 0), api_token text
  );
  create table orders (
    id serial primary key, reference text not null unique, customer_id int not null references customers on delete cascade,
    status text not null default 'new', total numeric(8, 2) not null default 0, note text, carrier text,
    packer_id int references staff on delete set null, shipped_at timestamptz(0), shipped_by text
  );
  create table lines (id serial primary key, order_id int not null references orders on delete cascade, item text not null, amount int not null default 1);
  create table tags (id int primary key, name text);
  create table order_tags (order_id int references orders on delete cascade, tag_id int references tags);
  create table ledger (id serial primary key, order_id int, line text);

  insert into staff values (1, 'Pat', true), (2, 'Quinn', false);
  insert into customers (name, country, email, phone, credit) values
    ('Ann', 'Canada', 'ann@example.com', 'SECRET-1', 10), ('Bo', 'Canada', null, null, 0), ('Cy', 'Peru', null, null, 5);
  insert into orders (reference, customer_id, status, total, packer_id) values
    ('A', 1, 'paid', 10, 1), ('B', 1, 'paid', 0, null), ('C', 2, 'new', 30, 1), ('D', 3, 'paid', 40, null);
  insert into lines (order_id, item) values (1, 'Tea'), (1, 'Mug'), (4, 'Pot');
  insert into tags values (1, 'rush'), (2, 'gift');
  insert into order_tags values (1, 1), (4, 1)`

export const STATES = `
    states:
      field: status
      states: [new, paid, shipped, cancelled]
      events:
        pay: { from: new, to: paid }
        ship:
          from: paid
          to: shipped
          when: { total: { gt: 0 } }
          input: { carrier: { options: [Post, Courier], default: Post } }
          set: { shipped_at: $now, shipped_by: $user.login }
        cancel: { from: [new, paid], to: cancelled, confirm: true, reason: true, permission: refund }`

/** A database that has Backdesk's own tables. */
export async function migrated(schema = SHOP) {
  const db = await createDatabase(schema)
  const admin = await db.open()
  await admin.call('schema.migrate', {})
  await admin.desk.close()
  return db
}

const changesOf = (values = {}) => Object.entries(values).map(([name, value]) => ({ name, value }))

/** Adds the steps that these tests take again and again. */
export function acting(app) {
  const { call } = app
  return {
    ...app,
    run: (resource, action, ids, input, more) =>
      call('actions.run', {
        resource,
        action,
        keys: ids?.map((id) => [String(id)]),
        input: changesOf(input),
        ...more,
      }),
    remove: (resource, ...key) => call('records.delete', { resource, key }),
    timeline: async (resource, ...key) => (await call('history.list', { resource, key })).entries,
    log: async (options) => (await call('history.list', { ...options })).entries,
    undo: ({ entry }) => call('history.undo', { entry }),
  }
}

/** Every row of every table of the application, as text. */
export async function contentsOf({ sql }) {
  const tables = await sql.rows(
    `select oid::regclass from pg_class where relkind = 'r' and relnamespace::regnamespace::text in ('public', 'billing') order by 1`,
  )
  const contents = {}
  for (const [table] of tables)
    contents[table] = (await sql.rows(`select t::text from ${table} t order by 1`)).flat()
  return contents
}

/** A change as `field: before -> after`. */
export const told = ({ fields }) =>
  fields.map(
    ({ name, before, after }) =>
      `${name}: ${before?.withheld ?? before?.value} -> ${after?.withheld ?? after?.value}`,
  )
