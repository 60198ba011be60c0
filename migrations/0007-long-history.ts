import type { Knex } from 'knex'

/** Lets one table's history be read without passing the other tables'. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    -- One row for each table of an entry. An index on the changes would cost an import as much for each of its rows.
    create table backdesk.entry_tables (
      entry bigint not null references backdesk.history on delete cascade,
      table_schema text not null,
      table_name text not null,
      at timestamptz not null,
      primary key (entry, table_schema, table_name)
    );
    create index on backdesk.entry_tables (table_name, table_schema, entry, at);

    -- A trigger, so that what an older Backdesk writes is listed too.
    create function backdesk.note_tables() returns trigger
    language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
    begin
      insert into backdesk.entry_tables
      select entry, table_schema, table_name, h.at
      from (select distinct entry, table_schema, table_name from added) as written,
        lateral (select at from backdesk.history where id = entry offset 0) as h
      on conflict do nothing;
      return null;
    end $$;
    revoke all on function backdesk.note_tables from public;
    create trigger note_tables after insert on backdesk.changes referencing new table as added
      for each statement execute function backdesk.note_tables();

    insert into backdesk.entry_tables
    select entry, table_schema, table_name, at
    from (select distinct entry, table_schema, table_name from backdesk.changes) as written
      join backdesk.history on id = entry;

    alter table backdesk.entry_tables enable row level security;
    create policy reading on backdesk.entry_tables for select using ((select true from backdesk.readable_changes c
      where c.entry = entry_tables.entry and c.table_schema = entry_tables.table_schema
        and c.table_name = entry_tables.table_name limit 1));

    -- The database's default privileges may have handed the new table to the application's logins.
    do $$
    declare found record;
    begin
      for found in
        select distinct a.grantee from pg_class c, aclexplode(c.relacl) a
        where c.oid = 'backdesk.entry_tables'::regclass and a.grantee <> c.relowner
      loop
        execute format('revoke all on backdesk.entry_tables from %s',
          case when found.grantee = 0 then 'public' else found.grantee::regrole::text end);
      end loop;
    end $$;
    grant select on backdesk.entry_tables to public;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`
    drop table backdesk.entry_tables;
    drop function backdesk.note_tables cascade;
  `)
}
