import type { Knex } from 'knex'

/** Attachments that are kept in the database, and the views that people share. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create table backdesk.files (
      id uuid primary key default gen_random_uuid(),
      position bigint generated always as identity,
      owner_schema text not null,
      owner_table text not null,
      key_columns text[] not null,
      -- A JSON array with the text of each key column.
      owner_key text not null,
      field text not null,
      filename text not null,
      content_type text not null,
      byte_size bigint not null,
      checksum text not null,
      created_at timestamptz not null default now()
    );
    create index on backdesk.files (owner_table, owner_key, field);

    -- Every chunk but a file's last holds 1 MiB.
    create table backdesk.file_chunks (
      file_id uuid references backdesk.files on delete cascade,
      position integer,
      bytes bytea not null,
      primary key (file_id, position)
    );
    alter table backdesk.file_chunks alter bytes set storage external;

    -- Runs as the caller, so a file is open to exactly the logins that its record is.
    create function backdesk.may_use(file backdesk.files, is_change boolean) returns boolean
    language plpgsql stable as $$
    declare
      owner text := format('%I.%I', file.owner_schema, file.owner_table);
      is_it text;
      is_seen boolean;
    begin
      if is_change and not (has_any_column_privilege(owner, 'insert, update') or has_table_privilege(owner, 'delete')) then
        return false;
      end if;
      select string_agg(format('%I = %L', name, file.owner_key::json ->> (place::int - 1)), ' and ') into is_it
      from unnest(file.key_columns) with ordinality as key(name, place);
      execute format('select exists (select from %s where %s)', owner, is_it) into is_seen;
      return is_seen;
    exception when insufficient_privilege or undefined_table or undefined_column or invalid_schema_name or data_exception then
      return false;
    end $$;

    alter table backdesk.files enable row level security;
    create policy reading on backdesk.files for select using (backdesk.may_use(files, false));
    create policy adding on backdesk.files for insert with check (backdesk.may_use(files, true));
    create policy removing on backdesk.files for delete using (backdesk.may_use(files, true));

    alter table backdesk.file_chunks enable row level security;
    create policy reading on backdesk.file_chunks for select
      using (exists (select from backdesk.files where id = file_id));
    create policy adding on backdesk.file_chunks for insert
      with check (exists (select from backdesk.files where id = file_id and backdesk.may_use(files, true)));

    create table backdesk.views (
      id uuid primary key,
      login text not null default session_user,
      -- Tells apart the people who share a login.
      author text not null,
      -- The view as JSON, with the version of its format.
      definition jsonb not null
    );
    alter table backdesk.views enable row level security;
    create policy reading on backdesk.views for select using (true);
    create policy changing on backdesk.views
      using (login = session_user or pg_has_role('pg_database_owner', 'member'));

    do $$
    declare found record;
    begin
      for found in
        select distinct c.oid::regclass as name, a.grantee
        from pg_class c, aclexplode(c.relacl) a
        where c.relnamespace = 'backdesk'::regnamespace and a.grantee <> c.relowner
          and c.relname in ('files', 'file_chunks', 'views')
      loop
        execute format('revoke all on %s from %s', found.name,
          case when found.grantee = 0 then 'public' else found.grantee::regrole::text end);
      end loop;
    end $$;

    grant execute on function backdesk.may_use to public;
    grant select, insert, delete on backdesk.files to public;
    grant select, insert on backdesk.file_chunks to public;
    grant select, insert (id, author, definition), update (definition), delete on backdesk.views to public;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw('drop table backdesk.views, backdesk.file_chunks, backdesk.files cascade')
}
