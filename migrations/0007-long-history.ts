import type { Knex } from 'knex'

/** Lets one table's history be read without passing the other tables'. */
const ENTRY_TABLES = `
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
`

/** The database's owner need not own the history. These functions let it remove from there, but never off the record. */
const REMOVING = `
    -- An undo stays one when the entry that it took back is pruned. Otherwise the records that it restored would pass for new ones.
    alter table backdesk.history drop constraint history_undoes_fkey,
      add is_partial boolean not null default false;

    -- No count matches -1, so no version of Backdesk undoes what is left of an entry.
    create or replace function backdesk.change_count(id bigint) returns bigint
      language sql stable security definer set search_path = pg_catalog, pg_temp
      return case when exists (select from backdesk.history h where h.id = change_count.id and not is_partial)
        then (select count(*) from backdesk.changes where entry = change_count.id) else -1 end;

    create function backdesk.expect_owner() returns void
    language plpgsql stable set search_path = pg_catalog, pg_temp as $$
    begin
      if not pg_has_role(session_user, 'pg_database_owner', 'member') then
        raise insufficient_privilege using message = 'only the owner of the database can remove from the history';
      end if;
    end $$;

    -- Removals take turns. Nothing else waits for this lock.
    create function backdesk.start_removing(entry bigint, wanted text) returns void
    language plpgsql set search_path = pg_catalog, pg_temp as $$
    begin
      perform backdesk.expect_owner();
      perform pg_advisory_xact_lock(1886549358);
      if not exists (select from backdesk.history where id = entry and action = wanted and login = session_user) then
        raise 'removing from the history needs an entry that records it';
      end if;
    end $$;
`

const PRUNING = `
    -- Entries go strictly in the order of their numbers, because who may see one depends on those after it.
    create function backdesk.prunable(cutoff timestamptz, out entry_count bigint, out change_count bigint)
    language plpgsql stable security definer set search_path = pg_catalog, pg_temp as $$
    declare first_id bigint; last_id bigint;
    begin
      perform backdesk.expect_owner();
      select min(id), coalesce((select min(id) - 1 from backdesk.history where at >= cutoff), max(id))
        into first_id, last_id from backdesk.history;
      select count(*) into entry_count from backdesk.history where id <= last_id;
      select count(*) into change_count from backdesk.changes where entry between first_id and last_id;
    end $$;

    -- A comment finds its record through the changes that created it and that moved its key. This settles that before they go.
    create function backdesk.settle_comments(places tid[]) returns bigint
    language plpgsql set search_path = pg_catalog, pg_temp as $$
    declare one record; removed bigint := 0; found_now bigint;
    begin
      for one in
        select c.*, h.at from backdesk.changes c join backdesk.history h on h.id = c.entry
        where c.ctid = any(places) and exists (select from backdesk.comments) and case c.operation
          when 'create' then h.undoes is null when 'update' then jsonb_exists_any(c.before, c.key_columns) end
        order by c.entry, c.step
      loop
        if one.operation = 'create' then
          -- They are about an earlier record with this key, which can no longer come back.
          delete from backdesk.comments m where m.record = one.record and m.at < one.at;
          get diagnostics found_now = row_count;
          removed := removed + found_now;
        else
          update backdesk.comments m set key = one.key
          where m.at <= one.at and m.record = backdesk.record_id(one.table_schema, one.table_name, to_json(array(
            select coalesce(one.before ->> name, one.key::json ->> (place::int - 1))
            from unnest(one.key_columns) with ordinality as part(name, place) order by place))::text);
        end if;
      end loop;
      return removed;
    end $$;

    -- Removes at most 1,000 entries and 10,000 changes, and adds them to the counts in the entry "noted".
    create function backdesk.prune_step(noted bigint, cutoff timestamptz,
      out entry_count bigint, out change_count bigint, out comment_count bigint)
    language plpgsql security definer set search_path = pg_catalog, pg_temp set enable_seqscan = off as $$
    declare first_id bigint; last_id bigint; reached bigint; unfinished bigint; places tid[];
    begin
      perform backdesk.start_removing(noted, 'prune-history');
      select min(id), least(min(id) filter (where at >= cutoff) - 1, max(id), noted - 1) into first_id, last_id
        from (select id, at from backdesk.history order by id limit 1000) as oldest;
      places := array(select ctid from backdesk.changes where entry between first_id and last_id
        order by entry, step limit 10000);
      comment_count := backdesk.settle_comments(places);
      with gone as (delete from backdesk.changes where ctid = any(places) returning entry)
        select count(*), max(entry) into change_count, reached from gone;

      select min(entry) into unfinished from backdesk.changes where entry between reached and last_id;
      update backdesk.history set is_partial = true where id = unfinished and id = reached;
      delete from backdesk.history where id between first_id and coalesce(unfinished - 1, last_id);
      get diagnostics entry_count = row_count;

      update backdesk.history set details = jsonb_build_object('input', jsonb_build_object('before', cutoff,
        'entries', (coalesce((details #>> '{input,entries}')::bigint, 0) + entry_count)::text,
        'changes', (coalesce((details #>> '{input,changes}')::bigint, 0) + change_count)::text))
      where id = noted;
    end $$;
`

const ERASING = `
    -- 0 stands for an erased value. The key stays, since the history finds the record by it.
    create function backdesk.erased(content jsonb, key_columns text[]) returns jsonb language sql immutable strict
      return (select coalesce(jsonb_object_agg(key,
        case when key = any(key_columns) or jsonb_typeof(value) = 'boolean' then value else '0' end), '{}')
        from jsonb_each(content));

    -- A record is given by each id that it has had, with the last entry under that id. A trial only counts.
    create function backdesk.erase_values(records uuid[], untils bigint[], is_trial boolean,
      out entry_count bigint, out comment_count bigint)
    language plpgsql security definer set search_path = pg_catalog, pg_temp set enable_seqscan = off as $$
    declare places tid[]; entry_ids bigint[]; own_ids bigint[]; comment_ids bigint[];
    begin
      perform backdesk.expect_owner();
      if not is_trial then
        perform backdesk.start_removing((select c.entry from backdesk.changes c
          where c.entry = backdesk.open_entry() and c.record = records[1] limit 1), 'erase-history');
      end if;
      places := array(select c.ctid from unnest(records, untils) as r(id, until)
        join backdesk.changes c on c.record = r.id and (c.entry > r.until) is not true);
      comment_ids := array(select distinct m.id from unnest(records, untils) as r(id, until)
        join backdesk.comments m on m.record = r.id
        where (m.at > (select at from backdesk.history where id = r.until + 1)) is not true);

      -- A batch's reason and an import's file name are not about any one of their records.
      select array_agg(h.id), array_agg(h.id) filter (where is_own) into entry_ids, own_ids
      from (select entry, table_schema, table_name, bool_or(before is distinct from backdesk.erased(before, key_columns)
            or after is distinct from backdesk.erased(after, key_columns)) as has_values
          from backdesk.changes where ctid = any(places) group by 1, 2, 3) as held
        join backdesk.history h on h.id = held.entry and h.action <> 'erase-history',
        lateral (select not exists (select from backdesk.changes c where c.entry = held.entry and c.step > 0
          and c.table_schema = held.table_schema and c.table_name = held.table_name
          and c.key <> '[]' and c.record <> all(records) offset 0) as is_own offset 0) as whose
      where has_values or (is_own and h.reason is not null)
        or ((is_own or h.action <> 'import') and h.details -> 'input' not in ('{}', 'null'));
      entry_count := coalesce(cardinality(entry_ids), 0);
      comment_count := cardinality(comment_ids);
      if is_trial then return; end if;

      insert into backdesk.changes (entry, step, login, table_schema, table_name, key_columns, key, resource,
        operation, fields, had_hooks, gap)
      select distinct on (entry) entry, 0, login, table_schema, table_name, key_columns, key, resource,
        'mention', '{}', false, 'erased'
      from backdesk.changes where ctid = any(places) and entry = any(entry_ids);
      update backdesk.changes
        set before = backdesk.erased(before, key_columns), after = backdesk.erased(after, key_columns)
        where ctid = any(places) and entry = any(entry_ids);
      update backdesk.history set is_partial = true,
        reason = case when id = any(own_ids) then null else reason end,
        details = case when id = any(own_ids) or action <> 'import' then details - 'input' else details end
        where id = any(entry_ids);
      delete from backdesk.comments where id = any(comment_ids);
    end $$;
`

const GRANTS = `
    revoke all on function backdesk.expect_owner, backdesk.start_removing, backdesk.settle_comments, backdesk.erased,
      backdesk.prunable, backdesk.prune_step, backdesk.erase_values from public;
    grant execute on function backdesk.prunable, backdesk.prune_step, backdesk.erase_values to pg_database_owner;
`

export async function up(knex: Knex): Promise<void> {
  await knex.raw(ENTRY_TABLES + REMOVING + PRUNING + ERASING + GRANTS)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`
    drop table backdesk.entry_tables;
    drop function backdesk.note_tables, backdesk.expect_owner, backdesk.start_removing, backdesk.settle_comments,
      backdesk.erased, backdesk.prunable, backdesk.prune_step, backdesk.erase_values cascade;
    create or replace function backdesk.change_count(id bigint) returns bigint
      language sql stable security definer set search_path = pg_catalog, pg_temp
      return (select count(*) from backdesk.changes where entry = id);
    update backdesk.history set undoes = null where undoes not in (select id from backdesk.history);
    alter table backdesk.history drop is_partial, add foreign key (undoes) references backdesk.history on delete set null;
  `)
}
