-- Which others the meaning of each wanted object rests on. Policies and a view's rule stand for their relation.
-- OFFSET 0 keeps each look-up a probe of an index. Left to itself the planner expects one row from pg_depend,
-- and compares every object with every other.
select distinct wanted.oid, un.nspname as used_schema, used.name as used_name, dn.nspname as schema, dependent.name
from unnest(?::oid[]) wanted(oid),
lateral (
  select part.*, c.relnamespace, c.relname from pg_class c, lateral (
    select c.tableoid, c.oid
    union all select tableoid, oid from pg_policy where polrelid = c.oid
    union all select tableoid, oid from pg_rewrite where ev_class = c.oid and c.relkind = 'v'
    union all
    select d.tableoid, d.oid from pg_attrdef d
    where d.adrelid = c.oid and (select attgenerated from pg_attribute where (attrelid, attnum) = (d.adrelid, d.adnum)) = 'v'
    offset 0
  ) part
  where c.oid = wanted.oid and c.relkind not in ('i', 'I', 't')
  union all select tableoid, oid, pronamespace, proname from pg_proc where oid = wanted.oid
  union all select tableoid, oid, typnamespace, typname from pg_type where oid = wanted.oid
  union all select tableoid, oid, oprnamespace, oprname from pg_operator where oid = wanted.oid
  union all select tableoid, oid, collnamespace, collname from pg_collation where oid = wanted.oid
  offset 0
) dependent(classid, objid, namespace, name),
lateral (
  select refclassid, refobjid from pg_depend
  where (classid, objid) = (dependent.classid, dependent.objid) and refobjid >= 16384
    -- A partition or a sequence means the same whatever happens to its table.
    and not (classid = 'pg_class'::regclass and refclassid = 'pg_class'::regclass)
  offset 0
) d,
lateral (
  select relnamespace, relname from pg_class
  where d.refclassid = 'pg_class'::regclass and oid = d.refobjid and relkind not in ('i', 'I', 't')
  union all select pronamespace, proname from pg_proc where d.refclassid = 'pg_proc'::regclass and oid = d.refobjid
  union all select typnamespace, typname from pg_type where d.refclassid = 'pg_type'::regclass and oid = d.refobjid
  union all select oprnamespace, oprname from pg_operator where d.refclassid = 'pg_operator'::regclass and oid = d.refobjid
  union all select collnamespace, collname from pg_collation where d.refclassid = 'pg_collation'::regclass and oid = d.refobjid
  offset 0
) used(namespace, name),
lateral (select nspname from pg_namespace where oid = used.namespace offset 0) un,
lateral (select nspname from pg_namespace where oid = dependent.namespace offset 0) dn
where wanted.oid >= 16384 and (used.namespace, used.name) <> (dependent.namespace, dependent.name)
  and un.nspname !~ '^pg_(toast|temp)' and dn.nspname !~ '^pg_(toast|temp)'
