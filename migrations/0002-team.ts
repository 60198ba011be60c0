import type { Knex } from 'knex'

/** The people who sign in, the published workspaces, and the history that unlocking is recorded in. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create table backdesk.users (
      id bigint generated always as identity primary key,
      issuer text,
      subject text,
      identity text not null,
      name text,
      email text,
      roles text[] not null default '{}',
      claims jsonb not null default '{}',
      disabled boolean not null default false,
      last_login_at timestamptz,
      created_at timestamptz not null default now(),
      unique (issuer, subject),
      check ((issuer is null) = (subject is null))
    );

    create table backdesk.workspaces (
      version integer generated always as identity primary key,
      content text not null,
      note text,
      published_by text not null default session_user,
      published_at timestamptz not null default now()
    );

    create table backdesk.history (
      id bigint generated always as identity primary key,
      at timestamptz not null default now(),
      login text not null default session_user,
      identity text,
      action text not null,
      reason text,
      details jsonb not null default '{}'
    );

    -- The database's default privileges may have handed the new tables to the application's logins.
    do $$
    declare found record;
    begin
      for found in
        select distinct c.oid::regclass as name, a.grantee
        from pg_class c, aclexplode(c.relacl) a
        where c.relnamespace = 'backdesk'::regnamespace and a.grantee <> c.relowner
      loop
        execute format('revoke all on %s from %s', found.name,
          case when found.grantee = 0 then 'public' else found.grantee::regrole::text end);
      end loop;
    end $$;

    grant select on backdesk.migrations, backdesk.workspaces to public;
    -- Nobody can set who or when, nor change or remove what is there.
    grant insert (identity, action, reason, details) on backdesk.history to public;
    grant insert (content, note) on backdesk.workspaces to pg_database_owner;
    grant select on backdesk.history to pg_database_owner;
    grant select, insert, update, delete on backdesk.users to pg_database_owner;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw('drop table backdesk.history, backdesk.workspaces, backdesk.users')
}
