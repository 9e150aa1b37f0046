-- Which object's meaning rests on which other's. Policies and a view's rule stand for their relation.
with object(classid, objid, namespace, name) as (
  select tableoid, oid, relnamespace, relname from pg_class
  where oid >= 16384 and relkind not in ('i', 'I', 't') and relpersistence <> 't'
  union all select tableoid, oid, pronamespace, proname from pg_proc where oid >= 16384
  union all select tableoid, oid, typnamespace, typname from pg_type where oid >= 16384
  union all select tableoid, oid, oprnamespace, oprname from pg_operator where oid >= 16384
  union all select tableoid, oid, collnamespace, collname from pg_collation where oid >= 16384
  union all
  select p.tableoid, p.oid, c.relnamespace, c.relname from pg_policy p join pg_class c on c.oid = p.polrelid
  union all
  select r.tableoid, r.oid, c.relnamespace, c.relname from pg_rewrite r join pg_class c on c.oid = r.ev_class
  where r.oid >= 16384 and c.relkind = 'v'
  union all
  select d.tableoid, d.oid, c.relnamespace, c.relname
  from pg_attrdef d join pg_attribute a on (a.attrelid, a.attnum) = (d.adrelid, d.adnum) join pg_class c on c.oid = d.adrelid
  where a.attgenerated = 'v'
)
select distinct un.nspname as used_schema, used.name as used_name, dn.nspname as schema, dependent.name
from pg_depend d
join object used on (used.classid, used.objid) = (d.refclassid, d.refobjid)
join object dependent on (dependent.classid, dependent.objid) = (d.classid, d.objid)
join pg_namespace un on un.oid = used.namespace
join pg_namespace dn on dn.oid = dependent.namespace
-- A partition or a sequence means the same whatever happens to its table.
where not (d.classid = 'pg_class'::regclass and d.refclassid = 'pg_class'::regclass)
