-- A signature for each object that users made, which differs whenever its meaning may.
-- A catalog row's xmin changes with every edit, even one that is reversed later. That of pg_class is
-- no use, since VACUUM FULL and foreign keys change it, but a rename also edits the table's row type.
-- An object's "oids" are read again only when its signature differs, or that of something it rests on. So whatever
-- relations.sql, columns.sql, functions.sql, types.sql and dependencies.sql read must show in a signature here.
-- Tests such as relhassubclass spare a look-up that scans its whole table when one parent has most of the rows.
with announcer as (
  select string_agg(xmin::text, ',' order by evtname) as state from pg_event_trigger where starts_with(evtname, 'freshet_')
), object(key, oids, namespace, name, signature) as (
  select 'relation ' || c.oid, array[c.oid, t.oid, t.typarray], c.relnamespace, c.relname, concat_ws('|',
    c.relkind, c.relpersistence, c.relowner, c.relacl, c.relrowsecurity, c.relforcerowsecurity, c.relreplident,
    c.reloftype, t.xmin, (select xmin from pg_type where oid = t.typarray),
    (select string_agg(xmin::text, ',' order by attnum) from pg_attribute where attrelid = c.oid and attnum > 0),
    (select string_agg(xmin::text, ',' order by inhrelid) from pg_inherits where c.relhassubclass and inhparent = c.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_policy where polrelid = c.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_rewrite where ev_class = c.oid),
    (select indexrelid from pg_index where indrelid = c.oid and indisprimary),
    (select xmin from pg_publication_rel
     where prrelid = c.oid and prpubid = (select oid from pg_publication where pubname = 'freshet')),
    case c.relkind
      when 'r' then (select xmin::text from pg_publication where pubname = 'freshet')
      when 'm' then (select state from announcer)
      when 'v' then c.reloptions::text
    end)
  from pg_class c left join lateral (select xmin, oid, typarray from pg_type where oid = c.reltype offset 0) t on true
  where c.oid >= 16384 and c.relkind not in ('i', 'I', 't') and c.relpersistence <> 't'
  union all
  select 'function ' || oid, array[oid], pronamespace, proname, xmin::text from pg_proc where oid >= 16384
  union all
  select 'operator ' || oid, array[oid], oprnamespace, oprname, xmin::text from pg_operator where oid >= 16384
  union all
  select 'collation ' || oid, array[oid], collnamespace, collname, xmin::text from pg_collation where oid >= 16384
  union all
  select 'type ' || t.oid, array[t.oid, t.typarray], t.typnamespace, t.typname, concat_ws('|', t.xmin,
    (select xmin from pg_type where oid = t.typarray),
    (select string_agg(xmin::text, ',' order by oid) from pg_enum where t.typtype = 'e' and enumtypid = t.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_constraint where t.typtype = 'd' and contypid > 0 and contypid = t.oid))
  from pg_type t where t.oid >= 16384 and t.typrelid = 0 and (t.typarray <> 0 or not t.typisdefined)
  union all
  select format('cast %s %s', c.oid, t.oid), '{}', t.typnamespace, t.typname, concat_ws('|', c.xmin, p.xmin)
  from pg_cast c join pg_type t on t.oid in (c.castsource, c.casttarget) left join pg_proc p on p.oid = c.castfunc
  where c.oid >= 16384 and t.oid >= 16384
)
select 'OBJECT' as scope, key, n.nspname::text as schema, name::text, signature, array_remove(oids, null) as oids
from object join pg_namespace n on n.oid = namespace
where n.nspname !~ '^pg_(toast|temp)'
union all
select 'SCHEMA', 'schema ' || oid, nspname, nspname, xmin::text, '{}' from pg_namespace where nspname !~ '^pg_(toast|temp)'
union all
select 'DATABASE', 'built-in', '', 'a built-in function', sum(xmin::text::bigint)::text, '{}' from pg_proc where oid < 16384
union all
select 'DATABASE', 'casts', '', 'a cast between built-in types', concat(string_agg(concat_ws('|', c.xmin, p.xmin), ',' order by c.oid)), '{}'
from pg_cast c left join pg_proc p on p.oid = c.castfunc
where c.oid >= 16384 and c.castsource < 16384 and c.casttarget < 16384
union all
select 'DATABASE', 'text search', '', 'the text search configuration', concat_ws('|', count(*), sum(xmin::text::bigint)), '{}'
from (select xmin from pg_ts_config union all select xmin from pg_ts_config_map union all select xmin from pg_ts_dict) rows
union all
-- What describes an object without editing any row of its own, and seldom changes.
select 'CATALOG', 'shared', '', '', concat_ws('|',
  (select string_agg(xmin::text, ',' order by oid) from pg_language),
  (select concat(sum(hashtextextended(concat_ws(' ', classid, objid, refobjid), 0))) from pg_depend
   where refclassid = 'pg_extension'::regclass and deptype = 'e'),
  (select string_agg(oid::text, ',' order by oid) from pg_constraint where contype = 'n' and not convalidated)), '{}'
