import type { Knex } from 'knex'

/** What each entry of the history changed, comments on records, and Backdesk's own table of settings. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    alter table backdesk.history
      add label text,
      -- The workspace's roles that bound the user, as a JSON array.
      add roles text,
      add undoes bigint references backdesk.history on delete set null,
      add transaction xid8;
    alter table backdesk.history alter transaction set default pg_current_xact_id();
    create index on backdesk.history (at);
    create index on backdesk.history (undoes) where undoes is not null;

    -- The entry that this very transaction has made.
    create function backdesk.open_entry() returns bigint
      language sql stable security definer set search_path = pg_catalog, pg_temp
      return (select max(id + 0) from backdesk.history
        where at = now() and login = session_user and transaction = pg_current_xact_id_if_assigned());

    create function backdesk.record_id(table_schema text, table_name text, key text) returns uuid
      language sql immutable return md5(table_schema || '.' || table_name || key)::uuid;

    -- No foreign key: it would cost a lookup for each row of a batch, and the policy below does its work.
    create table backdesk.changes (
      entry bigint not null,
      -- What one statement did is one step.
      step integer not null,
      login text not null default session_user,
      table_schema text not null,
      table_name text not null,
      key_columns text[] not null,
      -- A JSON array of texts.
      key text not null check (json_typeof(key::json) = 'array'),
      record uuid generated always as (backdesk.record_id(table_schema, table_name, key)) stored,
      resource text not null,
      operation text not null check (operation in ('create', 'update', 'delete', 'mention')),
      -- What a role needs to undo it, and on which fields. NULL for what followed from another change.
      permission text,
      fields text[] not null,
      had_hooks boolean not null,
      -- What else happened here, and is not on record.
      gap text,
      -- For each column PostgreSQL's text, or null; true for a secret, and false for a value too large to keep.
      before jsonb check (jsonb_typeof(before) = 'object'),
      after jsonb check (jsonb_typeof(after) = 'object')
    );
    create index on backdesk.changes (entry, step);
    create index on backdesk.changes (record, entry);

    create table backdesk.comments (
      id bigint generated always as identity primary key,
      at timestamptz not null default now(),
      login text not null default session_user,
      identity text,
      table_schema text not null,
      table_name text not null,
      key_columns text[] not null,
      key text not null check (json_typeof(key::json) = 'array'),
      record uuid generated always as (backdesk.record_id(table_schema, table_name, key)) stored,
      body text not null
    );
    create index on backdesk.comments (record);

    create table backdesk.settings (
      key text primary key,
      value jsonb
    );

    -- The settings that have existed, and so are not seeded again.
    create table backdesk.seeds (
      table_schema text,
      table_name text,
      name text,
      primary key (table_schema, table_name, name)
    );

    -- These three run as the caller, so they answer by its privileges and row security.
    create function backdesk.may_see(table_schema text, table_name text, key_columns text[], key text) returns boolean
    language plpgsql stable as $$
    declare
      is_it text;
      is_seen boolean;
    begin
      select string_agg(format('%I = %L', name, key::json ->> (place::int - 1)), ' and ')
        into is_it from unnest(key_columns) with ordinality as part(name, place);
      execute format('select exists (select from %I.%I where %s)', table_schema, table_name, coalesce(is_it, 'false'))
        into is_seen;
      return is_seen;
    exception when insufficient_privilege or undefined_table or undefined_column or invalid_schema_name
      or undefined_function or data_exception then
      return false;
    end $$;

    create function backdesk.readable_columns(id oid) returns text[] language sql stable
      return array(select attname::text from pg_attribute
        where attrelid = id and attnum > 0 and not attisdropped and has_column_privilege(id, attnum, 'select'));

    create function backdesk.readable_part(id oid, content jsonb) returns jsonb language sql stable strict
      return (select coalesce(jsonb_object_agg(name, content -> name), '{}')
        from unnest(backdesk.readable_columns(id)) as name where jsonb_exists(content, name));

    -- A login reads here what it could read in the table itself, and what it changed in rows that have since gone.
    create view backdesk.readable_changes with (security_barrier) as
    select c.entry, c.step, c.table_schema, c.table_name, c.key_columns, c.key, c.record, c.resource,
      c.operation, c.permission, c.fields, c.had_hooks, c.gap,
      case when t.is_whole then c.before else backdesk.readable_part(t.oid, c.before) end as before,
      case when t.is_whole then c.after else backdesk.readable_part(t.oid, c.after) end as after,
      t.is_whole or c.operation = 'mention'
        or backdesk.readable_part(t.oid, coalesce(c.before, c.after)) = coalesce(c.before, c.after) as is_whole
    from backdesk.changes c, lateral (
      select r.oid, has_table_privilege(r.oid, 'select') as is_whole, row_security_active(r.oid) as is_secured
      from pg_class r join pg_namespace n on n.oid = r.relnamespace
      where n.nspname = c.table_schema::name and r.relname = c.table_name::name
        and has_schema_privilege(n.oid, 'usage') and has_any_column_privilege(r.oid, 'select')
      offset 0
    ) t
    where (t.is_whole or c.key_columns <@ backdesk.readable_columns(t.oid))
      and (not t.is_secured or c.login = session_user
        or backdesk.may_see(c.table_schema, c.table_name, c.key_columns, c.key));

    -- Lets an undo tell whether it sees all of an entry.
    create function backdesk.change_count(id bigint) returns bigint
      language sql stable security definer set search_path = pg_catalog, pg_temp
      return (select count(*) from backdesk.changes where entry = id);

    -- An action's input may be about any column, so it is for its author and the owner.
    create function backdesk.entry_details(entry bigint) returns jsonb
      language sql stable security definer set search_path = pg_catalog, pg_temp
      return (select details from backdesk.history
        where id = entry and (login = session_user or pg_has_role(session_user, 'pg_database_owner', 'member')));

    alter table backdesk.history enable row level security;
    create policy adding on backdesk.history for insert with check (true);
    create policy reading on backdesk.history for select using (pg_has_role('pg_database_owner', 'member')
      or (select true from backdesk.readable_changes where entry = id limit 1));

    alter table backdesk.changes enable row level security;
    create policy adding on backdesk.changes for insert with check (entry = (select backdesk.open_entry()));

    alter table backdesk.comments enable row level security;
    create policy reading on backdesk.comments for select
      using (backdesk.may_see(table_schema, table_name, key_columns, key));
    create policy adding on backdesk.comments for insert
      with check (backdesk.may_see(table_schema, table_name, key_columns, key));
    create policy removing on backdesk.comments for delete
      using (login = session_user or pg_has_role('pg_database_owner', 'member'));

    do $$
    declare found record;
    begin
      for found in
        select distinct c.oid::regclass as name, a.grantee from pg_class c, aclexplode(c.relacl) a
        where c.relnamespace = 'backdesk'::regnamespace and a.grantee <> c.relowner
          and c.relname in ('changes', 'readable_changes', 'comments', 'settings', 'seeds')
      loop
        execute format('revoke all on %s from %s', found.name,
          case when found.grantee = 0 then 'public' else found.grantee::regrole::text end);
      end loop;
    end $$;

    grant execute on all functions in schema backdesk to public;
    grant insert (label, roles, undoes), select (id, at, login, identity, action, label, roles, reason, undoes)
      on backdesk.history to public;
    grant insert (entry, step, table_schema, table_name, key_columns, key, resource, operation, permission,
      fields, had_hooks, gap, before, after) on backdesk.changes to public;
    grant select on backdesk.readable_changes, backdesk.settings to public;
    grant select, insert (identity, table_schema, table_name, key_columns, key, body), delete
      on backdesk.comments to public;
    grant select, insert on backdesk.seeds to public;
    grant insert, update, delete on backdesk.settings to pg_database_owner;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`
    drop table backdesk.seeds, backdesk.settings, backdesk.comments, backdesk.changes cascade;
    drop function backdesk.open_entry, backdesk.record_id, backdesk.may_see, backdesk.readable_part,
      backdesk.readable_columns, backdesk.entry_details;
    drop policy adding on backdesk.history;
    drop index backdesk.history_at_idx;
    revoke select on backdesk.history from public;
    alter table backdesk.history disable row level security,
      drop label, drop roles, drop undoes, drop transaction;
  `)
}
