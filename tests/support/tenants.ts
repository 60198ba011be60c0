/** A tenant's schema: `table_0` and its descendants, two children to a table. */
export function tenantSchema(schema, tables) {
  const table = (n) => `create table ${schema}.table_${n} (id serial primary key,
    parent_id int references ${schema}.table_${n >> 1}, name text not null unique,
    amount numeric(10, 2) check (amount > 0), note text, created_at timestamptz default now());`
  return `create schema ${schema}; ${Array.from({ length: tables }, (_, n) => table(n)).join('')}`
}

export const RAILS = `create table schema_migrations (version varchar primary key);
  create table ar_internal_metadata (key varchar primary key, value varchar);`

/** More tables than a window is sent at once, which are quick to make. All belong to `accounts`. */
export const MANY_TABLES = `
  create table regions (id int primary key, name text);
  create table accounts (id int primary key, name text, region_id int references regions);
  create table "Odd 😀 people" (id int primary key, name text);
  create view api_keys as select 1 as id;
  insert into regions values (1, 'North');
  insert into accounts values (1, 'Acme', 1);
  create table logs (id int primary key, name varchar(20), account_id int references accounts);
  insert into logs values (1, 'Needle', 1);
  ${Array.from({ length: 120 }, (_, n) => `create table child_${n} (account_id int references accounts);`).join('')}
  create table zebras (id int primary key, name varchar(20), account_id int references accounts);
  insert into zebras values (1, 'Stripes', 1);
  create schema archive;
  ${Array.from({ length: 400 }, (_, n) => `create table archive.old_order_${n} (id int);`).join('')}
  analyze logs;`
