import type { Knex } from 'knex'

/** What became of an action's calls to a service, and the outbox of calls that follow a commit. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    -- A row is written before its call is made. With no outcome, nobody knows what became of it.
    create table backdesk.calls (
      entry bigint not null references backdesk.history on delete cascade,
      place integer not null,
      login text not null default session_user,
      record uuid not null,
      service text not null,
      -- As the workspace has it: no address, and no value.
      request text not null,
      idempotency_key uuid not null,
      outcome text,
      status integer,
      primary key (entry, place, record)
    );
    alter table backdesk.calls enable row level security;
    create policy adding on backdesk.calls for insert with check (entry = (select backdesk.open_entry()));
    create policy reading on backdesk.calls for select using (login = session_user
      or (select true from backdesk.readable_changes c where c.entry = calls.entry and c.record = calls.record limit 1));
    create policy concluding on backdesk.calls for update
      using (login = session_user and outcome is null) with check (login = session_user);

    -- A row says only that a record changed. What is called, and with what, is for a desk's workspace to say.
    create table backdesk.outbox (
      id bigint generated always as identity primary key,
      idempotency_key uuid not null default gen_random_uuid(),
      at timestamptz not null default now(),
      login text not null default session_user,
      identity text,
      resource text not null,
      hook text not null,
      event text not null check (event in ('create', 'update', 'delete')),
      table_schema text not null,
      table_name text not null,
      key_columns text[] not null,
      -- A JSON array of texts.
      key text not null check (json_typeof(key::json) = 'array'),
      attempts integer not null default 0,
      -- NULL once it has been given up, and waits for someone to retry it.
      due_at timestamptz default now(),
      failure text,
      status integer
    );
    create index on backdesk.outbox (due_at, id);

    create function backdesk.writable_table(table_schema text, table_name text) returns oid language sql stable
      return (select r.oid from pg_class r join pg_namespace n on n.oid = r.relnamespace
        where n.nspname = table_schema::name and r.relname = table_name::name and has_schema_privilege(n.oid, 'usage')
          and (has_any_column_privilege(r.oid, 'insert, update') or has_table_privilege(r.oid, 'delete')));

    -- A login handles its own calls, and those about records that it could have read and changed itself.
    create function backdesk.may_deliver(table_schema text, table_name text, key_columns text[], key text) returns boolean
      language sql stable
      return (select key_columns <@ backdesk.readable_columns(id)
          and (not row_security_active(id) or backdesk.may_see(table_schema, table_name, key_columns, key))
        from backdesk.writable_table(table_schema, table_name) as id where id is not null);

    alter table backdesk.outbox enable row level security;
    create policy handling on backdesk.outbox
      using (login = session_user or pg_has_role('pg_database_owner', 'member')
        or backdesk.may_deliver(table_schema, table_name, key_columns, key))
      with check (backdesk.writable_table(table_schema, table_name) is not null
        or pg_has_role('pg_database_owner', 'member'));

    -- The database's default privileges may have handed the new tables to the application's logins.
    do $$
    declare found record;
    begin
      for found in
        select distinct c.oid::regclass as name, a.grantee from pg_class c, aclexplode(c.relacl) a
        where c.relnamespace = 'backdesk'::regnamespace and a.grantee <> c.relowner
          and c.relname in ('calls', 'outbox', 'outbox_id_seq')
      loop
        execute format('revoke all on %s from %s', found.name,
          case when found.grantee = 0 then 'public' else found.grantee::regrole::text end);
      end loop;
    end $$;

    grant execute on function backdesk.writable_table, backdesk.may_deliver to public;
    -- Nobody can set whose call it is, nor turn it into another.
    grant select, insert (entry, place, record, service, request, idempotency_key), update (outcome, status)
      on backdesk.calls to public;
    grant select, insert (identity, resource, hook, event, table_schema, table_name, key_columns, key),
      update (attempts, due_at, failure, status), delete on backdesk.outbox to public;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`
    drop table backdesk.outbox, backdesk.calls;
    drop function backdesk.may_deliver, backdesk.writable_table;
  `)
}
