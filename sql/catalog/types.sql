select t.oid, n.nspname as schema, t.typname as name,
  case
    when t.typtype = 'd' then 'DOMAIN'
    when t.typtype = 'e' then 'ENUM'
    when t.typtype = 'c' then 'COMPOSITE'
    when t.typtype = 'b' and t.typcategory = 'A' and t.typelem <> 0 then 'ARRAY'
    when t.typtype = 'b' then 'BASE'
    else 'OTHER'
  end as kind,
  case when t.typtype = 'd' then t.typbasetype when t.typtype = 'b' and t.typcategory = 'A' then t.typelem else 0 end as underlying,
  array(select enumlabel::text from pg_enum where t.typtype = 'e' and enumtypid = t.oid order by enumsortorder) as labels,
  (select x.extname from pg_depend d join pg_extension x on x.oid = d.refobjid
   where (d.classid, d.objid, d.deptype) = (t.tableoid, t.oid, 'e')) as extension
from pg_type t join pg_namespace n on n.oid = t.typnamespace
where t.oid in (select unnest(?::oid[])) and n.nspname !~ '^pg_(toast|temp)'
