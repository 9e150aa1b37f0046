-- A signature for each object that users made, which differs whenever its meaning may.
-- A catalog row's xmin changes with every edit, even one that is reversed later. That of pg_class is
-- no use, since VACUUM FULL and foreign keys change it, but a rename also edits the table's row type.
with announcer as (
  select string_agg(xmin::text, ',' order by evtname) as state from pg_event_trigger where starts_with(evtname, 'freshet_')
), object(key, namespace, name, signature) as (
  select 'relation ' || c.oid, c.relnamespace, c.relname, concat_ws('|',
    c.relkind, c.relpersistence, c.relowner, c.relacl, c.relrowsecurity, c.relforcerowsecurity, c.relreplident,
    (select xmin from pg_type where oid = c.reltype),
    (select string_agg(xmin::text, ',' order by attnum) from pg_attribute where attrelid = c.oid and attnum > 0),
    (select string_agg(xmin::text, ',' order by inhrelid) from pg_inherits where inhparent = c.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_policy where polrelid = c.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_rewrite where ev_class = c.oid),
    (select indexrelid from pg_index where indrelid = c.oid and indisprimary),
    (select r.xmin from pg_publication_rel r join pg_publication p on p.oid = r.prpubid
     where r.prrelid = c.oid and p.pubname = 'freshet'),
    case c.relkind
      when 'r' then (select xmin::text from pg_publication where pubname = 'freshet')
      when 'm' then (select state from announcer)
      when 'v' then c.reloptions::text
    end)
  from pg_class c
  where c.oid >= 16384 and c.relkind not in ('i', 'I', 't') and c.relpersistence <> 't'
  union all
  select 'function ' || oid, pronamespace, proname, xmin::text from pg_proc where oid >= 16384
  union all
  select 'operator ' || oid, oprnamespace, oprname, xmin::text from pg_operator where oid >= 16384
  union all
  select 'collation ' || oid, collnamespace, collname, xmin::text from pg_collation where oid >= 16384
  union all
  select 'type ' || t.oid, t.typnamespace, t.typname, concat_ws('|', t.xmin,
    (select string_agg(xmin::text, ',' order by oid) from pg_enum where enumtypid = t.oid),
    (select string_agg(xmin::text, ',' order by oid) from pg_constraint where contypid = t.oid))
  from pg_type t where t.oid >= 16384 and t.typrelid = 0 and t.typarray <> 0
  union all
  select format('cast %s %s', c.oid, t.oid), t.typnamespace, t.typname, concat_ws('|', c.xmin, p.xmin)
  from pg_cast c join pg_type t on t.oid in (c.castsource, c.casttarget) left join pg_proc p on p.oid = c.castfunc
  where c.oid >= 16384 and t.oid >= 16384
)
select 'OBJECT' as scope, key, n.nspname::text as schema, name::text, signature
from object join pg_namespace n on n.oid = namespace
where n.nspname !~ '^pg_(toast|temp)'
union all
select 'SCHEMA', 'schema ' || oid, nspname, nspname, xmin::text from pg_namespace where nspname !~ '^pg_(toast|temp)'
union all
select 'DATABASE', 'built-in', '', 'a built-in function', sum(xmin::text::bigint)::text from pg_proc where oid < 16384
union all
select 'DATABASE', 'casts', '', 'a cast between built-in types', concat(string_agg(concat_ws('|', c.xmin, p.xmin), ',' order by c.oid))
from pg_cast c left join pg_proc p on p.oid = c.castfunc
where c.oid >= 16384 and c.castsource < 16384 and c.casttarget < 16384
union all
select 'DATABASE', 'text search', '', 'the text search configuration', concat_ws('|', count(*), sum(xmin::text::bigint))
from (select xmin from pg_ts_config union all select xmin from pg_ts_config_map union all select xmin from pg_ts_dict) rows
