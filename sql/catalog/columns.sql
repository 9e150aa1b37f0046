-- The C library's C.UTF-8 does not count as bytewise: before glibc 2.35 it was not.
with database as materialized (
  select encoding = pg_char_to_encoding('UTF8') as utf8, case coalesce(to_jsonb(d) ->> 'datlocprovider', 'c')
    when 'b' then true when 'c' then datcollate in ('C', 'POSIX') else false end as bytewise
  from pg_database d where datname = current_database()
)
select c.oid, a.attname as name, a.atttypid as type, a.atttypmod as type_modifier, a.attnotnull
    -- From 18 on, the constraint may be NOT VALID.
    and not exists (select from pg_constraint k where k.conrelid = c.oid and k.contype = 'n' and not k.convalidated
                    and k.conkey = array[a.attnum]) as not_null,
  case
    when l.oid is null then 'NONE'
    when not l.collisdeterministic then 'NONDETERMINISTIC'
    when database.utf8 and case l.collprovider
      when 'd' then database.bytewise when 'b' then true when 'c' then l.collcollate in ('C', 'POSIX') end then 'BYTEWISE'
    else 'DETERMINISTIC'
  end as collation,
  -- Until 14 the column depends on its sources; since then its expression does.
  case when a.attgenerated <> '' then array(
    select distinct s.attname::text
    from pg_depend d join pg_attribute s on (s.attrelid, s.attnum) = (d.refobjid, d.refobjsubid)
    where d.refclassid = 'pg_class'::regclass and d.refobjid = c.oid and s.attnum > 0 and s.attnum <> a.attnum
      and (d.classid = 'pg_class'::regclass and (d.objid, d.objsubid) = (c.oid, a.attnum)
        or d.classid = 'pg_attrdef'::regclass
          and d.objid = (select oid from pg_attrdef where (adrelid, adnum) = (c.oid, a.attnum))))
  end as generated_from
from pg_class c join pg_attribute a on a.attrelid = c.oid left join pg_collation l on l.oid = a.attcollation, database
where c.oid in (select unnest(?::oid[])) and c.relkind in ('r', 'p', 'v', 'm', 'S', 'f') and c.relpersistence <> 't'
  and a.attnum > 0 and not a.attisdropped
order by a.attrelid, a.attnum
