import { z } from 'zod'
import { sql, type Sql } from '../sql'
import { LOCKED_RELATIONS, LOCKED_TABLES } from './locks'

/** A few statements describe a database of any size. Those whose size grows with it return a JSON object a row, the rest one array. */

const VISIBLE = sql`
  c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition
  and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'
  and (n.nspname <> 'backdesk' or c.relname in ('users', 'settings'))`

/** A digest of what a write to the table `c` depends on. Foreign keys that point at it are among its triggers. */
export const SHAPE = sql`md5(concat_ws(';', c.relname, c.relrowsecurity,
  (select string_agg(concat_ws(' ', attnum, attname, atttypid, atttypmod, attnotnull), ',' order by attnum)
    from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped),
  (select string_agg(concat(oid, tgenabled), ',' order by oid) from pg_trigger where tgrelid = c.oid),
  (select string_agg(oid::text, ',' order by oid) from pg_rewrite where ev_class = c.oid),
  (select string_agg(inhrelid::text, ',' order by inhrelid) from pg_inherits where inhparent = c.oid)))`

/** PostgreSQL 18 added these columns of a constraint `k`. Read through JSON, they are NULL before that. */
const IS_ENFORCED = sql`(to_jsonb(k) -> 'conenforced' is distinct from 'false')`
const IS_TEMPORAL = sql`(to_jsonb(k) -> 'conperiod' is not distinct from 'true')`

/** Printing an expression that names columns waits for their table's lock, so a locked table's is NULL. */
const printed = (expression: Sql, table: Sql, isPretty = sql`false`): Sql => sql`
  case when ${table} not in (${LOCKED_RELATIONS}) then pg_get_expr(${expression}, ${table}, ${isPretty}) end`

export const TABLES = sql`
  select to_json(t) from (
    select c.oid::text as id, n.nspname as schema, c.relname as name, c.relkind as kind,
      d.description as comment,
      has_schema_privilege(n.oid, 'usage') and has_any_column_privilege(c.oid, 'select') as readable,
      has_table_privilege(c.oid, 'select') as "wholeReadable",
      has_table_privilege(c.oid, 'delete') as deletable,
      c.relrowsecurity and row_security_active(c.oid) as "isSecured",
      getdatabaseencoding() as encoding,
      (select datctype in ('C', 'POSIX') from pg_database where datname = current_database()) as "isAsciiLocale",
      exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e') as "isOfExtension",
      ${SHAPE} as shape, c.oid in (${LOCKED_TABLES}) as "isLocked",
      array(select inhparent::text from pg_inherits where inhrelid = c.oid) as "parentIds",
      case when c.relkind = 'v' then array(
        select distinct dep.refobjid::text from pg_rewrite r
        join pg_depend dep on dep.classid = 'pg_rewrite'::regclass and dep.objid = r.oid
        where r.ev_class = c.oid and dep.refclassid = 'pg_class'::regclass and dep.refobjid <> c.oid
      ) else '{}' end as "baseIds",
      case when c.relrowsecurity and row_security_active(c.oid) then array(
        select p.polname from pg_policy p where p.polrelid = c.oid
          and exists (select from unnest(p.polroles) r where r <> 0 and pg_has_role(r, 'usage'))
      ) else '{}' end as "rowPolicies",
      case
        when c.relkind in ('r', 'm') then greatest(c.reltuples, pg_stat_get_live_tuples(c.oid))
        when c.relkind = 'p' then (
          with recursive parts(id) as (
            select c.oid
            union all select i.inhrelid from pg_inherits i join parts on i.inhparent = parts.id
          )
          select sum(greatest(p.reltuples, pg_stat_get_live_tuples(p.oid)))
          from parts join pg_class p on p.oid = parts.id and p.relkind = 'r')
      end::bigint as "estimatedCount",
      (select coalesce(json_agg(a order by a.number), '[]') from (
        select a.attnum as number, a.attname as name, a.atttypid::text as "typeId",
          a.atttypmod as modifier, format_type(a.atttypid, a.atttypmod) as "typeName",
          a.attnotnull as "refusesNull",
          a.attnotnull and not exists (
            select from pg_constraint k where k.conrelid = c.oid and k.contype = 'n'
              and k.conkey = array[a.attnum] and not k.convalidated
          ) as "notNull",
          a.attidentity as identity, a.attgenerated <> '' as generated,
          case when a.attgenerated = '' then pg_get_expr(ad.adbin, 0)
            else ${printed(sql`ad.adbin`, sql`ad.adrelid`)} end as "default",
          cd.description as comment,
          coalesce(co.collisdeterministic, true) as deterministic,
          has_column_privilege(c.oid, a.attnum, 'select') as readable,
          has_column_privilege(c.oid, a.attnum, 'insert') as insertable,
          has_column_privilege(c.oid, a.attnum, 'update') as updatable,
          ad.oid is not null and exists (
            select from pg_depend dep join pg_class s on s.oid = dep.refobjid
            where dep.classid = 'pg_attrdef'::regclass and dep.objid = ad.oid
              and dep.refclassid = 'pg_class'::regclass
              and case when s.relkind = 'S' then not has_sequence_privilege(s.oid, 'usage, update') end
          ) as "defaultDenied",
          ad.oid is not null and exists (
            select from pg_depend dep where dep.classid = 'pg_attrdef'::regclass and dep.objid = ad.oid
              and dep.refclassid = 'pg_proc'::regclass
          ) as "defaultRunsCode"
        from pg_attribute a
        left join pg_attrdef ad on ad.adrelid = a.attrelid and ad.adnum = a.attnum
        left join pg_collation co on co.oid = a.attcollation
        left join pg_description cd on cd.objoid = a.attrelid
          and cd.classoid = 'pg_class'::regclass and cd.objsubid = a.attnum
        where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
      ) a) as columns
    from pg_class c
    join pg_namespace n on n.oid = c.relnamespace
    left join pg_description d on d.objoid = c.oid
      and d.classoid = 'pg_class'::regclass and d.objsubid = 0
    where ${VISIBLE}
    order by n.nspname <> 'public', n.nspname, c.relname
  ) t`

const columnRowSchema = z.object({
  number: z.int(),
  name: z.string(),
  typeId: z.string(),
  modifier: z.int(),
  typeName: z.string(),
  /** No row holds NULL. */
  notNull: z.boolean(),
  /** No row may be given NULL. Under a NOT VALID constraint, older rows can still hold it. */
  refusesNull: z.boolean(),
  identity: z.enum(['', 'a', 'd']),
  generated: z.boolean(),
  /** A default names no column, so it is printed without its table, and without that table's lock. */
  default: z.string().nullable(),
  comment: z.string().nullable(),
  deterministic: z.boolean(),
  readable: z.boolean(),
  insertable: z.boolean(),
  updatable: z.boolean(),
  /** The default draws on a sequence that the login may not use. */
  defaultDenied: z.boolean(),
  /** The default calls a function that is not PostgreSQL's own, and so may write. */
  defaultRunsCode: z.boolean(),
})
export type ColumnRow = z.infer<typeof columnRowSchema>

export const tableRowSchema = z.object({
  id: z.string(),
  schema: z.string(),
  name: z.string(),
  /** Table, partitioned table, view, materialized view, foreign table. */
  kind: z.enum(['r', 'p', 'v', 'm', 'f']),
  comment: z.string().nullable(),
  readable: z.boolean(),
  wholeReadable: z.boolean(),
  deletable: z.boolean(),
  /** Row security applies to the login. */
  isSecured: z.boolean(),
  /** The database's, such as UTF8. */
  encoding: z.string(),
  /** The database's locale takes only A to Z for letters, and so do its trigram indexes. */
  isAsciiLocale: z.boolean(),
  /** An extension made it, for its own use. */
  isOfExtension: z.boolean(),
  shape: z.string(),
  /** Another session had it to itself when the catalog was read. */
  isLocked: z.boolean(),
  /** The tables that it inherits from. */
  parentIds: z.array(z.string()),
  /** What a view selects from. */
  baseIds: z.array(z.string()),
  /** The row security policies that bind the login through a role of its own. */
  rowPolicies: z.array(z.string()),
  estimatedCount: z.number().nullable(),
  columns: z.array(columnRowSchema),
})
export type TableRow = z.infer<typeof tableRowSchema>

/** The types of the visible columns, and the types that those are made of. */
export const TYPES = sql`
  with recursive used(id) as (
    select a.atttypid from pg_attribute a
    join pg_class c on c.oid = a.attrelid join pg_namespace n on n.oid = c.relnamespace
    where ${VISIBLE} and a.attnum > 0 and not a.attisdropped
    union
    select unnest(array[t.typbasetype, t.typelem]) from used join pg_type t on t.oid = used.id
  )
  select json_agg(t) from (
    select t.oid::text as id, n.nspname as schema, t.typname as name, t.typtype as kind,
      t.typcategory as category, t.typlen = -1 as variable,
      t.typbasetype::text as "baseId", t.typelem::text as "elementId", t.typtypmod as modifier,
      t.typnotnull as "notNull", t.typdefault as "default",
      case when t.oid = 'money'::regtype then scale(0::money::numeric) end as "moneyScale",
      case when t.oid = 'money'::regtype
        then coalesce(substring(1.5::money::text from '1([.,])5'), '.') end as "decimalMark",
      has_schema_privilege(n.oid, 'usage') as nameable,
      t.typname in ('geometry', 'geography') and has_schema_privilege(n.oid, 'usage') and exists (
        select from pg_proc p where p.proname = 'st_astext' and p.pronamespace = n.oid
          and p.proargtypes[0] = t.oid and has_function_privilege(p.oid, 'execute')
      ) as "isSpatial",
      t.typtype in ('e', 'r', 'm') or exists (
        select from pg_opclass o join pg_am am on am.oid = o.opcmethod
        where am.amname = 'btree' and o.opcdefault and (o.opcintype = t.oid or exists (
          select from pg_cast k where k.castsource = t.oid and k.casttarget = o.opcintype
            and k.castmethod = 'b' and k.castcontext = 'i'))
      ) as ordered,
      (select json_agg(e.enumlabel order by e.enumsortorder)
        from pg_enum e where e.enumtypid = t.oid) as labels
    from used join pg_type t on t.oid = used.id join pg_namespace n on n.oid = t.typnamespace
  ) t`

export const typeRowSchema = z.object({
  id: z.string(),
  schema: z.string(),
  name: z.string(),
  kind: z.string(),
  category: z.string(),
  /** PostGIS can print it as text. */
  isSpatial: z.boolean(),
  variable: z.boolean(),
  baseId: z.string(),
  elementId: z.string(),
  modifier: z.int(),
  notNull: z.boolean(),
  default: z.string().nullable(),
  /** The decimals of the money type, which follow the server's locale. */
  moneyScale: z.int().nullable(),
  decimalMark: z.string().nullable(),
  nameable: z.boolean(),
  ordered: z.boolean(),
  labels: z.array(z.string()).nullable(),
})
export type TypeRow = z.infer<typeof typeRowSchema>

const namesOf = (table: Sql, numbers: Sql): Sql => sql`array(
  select a.attname from unnest(${numbers}) with ordinality as part(number, place)
  join pg_attribute a on a.attrelid = ${table} and a.attnum = part.number order by part.place)`

/** Foreign keys and checks, the checks of domains included. A key of or to a partition counts as its table's. */
export const CONSTRAINTS = sql`
  select to_json(t) from (
    select k.conname as name, k.contype as kind, k.contypid::text as "typeId",
      coalesce(k.conkey, '{}') as numbers,
      coalesce(pg_partition_root(k.conrelid)::oid, k.conrelid)::text as "tableId", k.conrelid::text as "ownerId",
      ${namesOf(sql`k.conrelid`, sql`k.conkey`)} as columns,
      coalesce(pg_partition_root(k.confrelid)::oid, k.confrelid)::text as "targetId", k.confrelid::text as "referredId",
      ${namesOf(sql`k.confrelid`, sql`k.confkey`)} as "targetColumns",
      k.confdeltype as "onDelete", k.confupdtype as "onUpdate",
      ${namesOf(sql`k.conrelid`, sql`translate(to_jsonb(k) ->> 'confdelsetcols', '[]', '{}')::int2[]`)} as "setColumns",
      ${IS_ENFORCED} as "isEnforced", ${IS_TEMPORAL} as "isTemporal", k.convalidated as "isValid",
      case when k.contype = 'c' then ${printed(sql`k.conbin`, sql`k.conrelid`, sql`true`)} end as expression,
      obj_description(k.oid, 'pg_constraint') as comment
    from pg_constraint k where k.conparentid = 0
      and (k.contype = 'f' or k.contype = 'c' and coalesce(pg_partition_root(k.conrelid)::oid, k.conrelid) = k.conrelid)
    order by numbers, name
  ) t`

export const constraintRowSchema = z.object({
  name: z.string(),
  kind: z.enum(['f', 'c']),
  tableId: z.string(),
  ownerId: z.string(),
  typeId: z.string(),
  columns: z.array(z.string()),
  targetId: z.string(),
  referredId: z.string(),
  targetColumns: z.array(z.string()),
  onDelete: z.string(),
  onUpdate: z.string(),
  /** What SET NULL or SET DEFAULT is limited to, if anything. */
  setColumns: z.array(z.string()),
  isEnforced: z.boolean(),
  isTemporal: z.boolean(),
  isValid: z.boolean(),
  expression: z.string().nullable(),
  comment: z.string().nullable(),
})
export type ConstraintRow = z.infer<typeof constraintRowSchema>

export const INDEXES = sql`
  select to_json(t) from (
    select x.relname as name, i.indrelid::text as "tableId", i.indisprimary as "primary",
      i.indisunique as "unique", i.indpred is not null as partial,
      ${printed(sql`i.indpred`, sql`i.indrelid`)} as predicate,
      ${printed(sql`i.indexprs`, sql`i.indrelid`)} as expression,
      (i.indkey::int2[])[0:i.indnkeyatts - 1] as columns,
      i.indoption[0] in (1, 2) as "hasLowNulls",
      case when o.opcname ~ '_trgm_ops$' then 'trigram'
        when am.amname = 'btree' and o.opcdefault then 'ordered' else 'other' end as method
    from pg_index i
    join pg_class x on x.oid = i.indexrelid
    join pg_am am on am.oid = x.relam
    join pg_opclass o on o.oid = i.indclass[0]
    join pg_class c on c.oid = i.indrelid
    join pg_namespace n on n.oid = c.relnamespace
    where i.indisvalid and ${VISIBLE}
    order by name
  ) t`

export const indexRowSchema = z.object({
  name: z.string(),
  tableId: z.string(),
  primary: z.boolean(),
  unique: z.boolean(),
  partial: z.boolean(),
  predicate: z.string().nullable(),
  expression: z.string().nullable(),
  /** 0 stands for an expression. */
  columns: z.array(z.int()),
  /** Its first column is ASC NULLS FIRST or DESC NULLS LAST. */
  hasLowNulls: z.boolean(),
  method: z.enum(['ordered', 'trigram', 'other']),
})
export type IndexRow = z.infer<typeof indexRowSchema>
