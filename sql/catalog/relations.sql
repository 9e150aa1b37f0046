select c.oid, n.nspname as schema, c.relname as name, c.relrowsecurity as row_security,
  case c.relkind
    when 'p' then 'PARTITIONED'
    when 'v' then 'VIEW'
    when 'm' then 'MATERIALIZED_VIEW'
    when 'S' then 'SEQUENCE'
    when 'f' then 'FOREIGN'
    else case c.relpersistence when 'u' then 'UNLOGGED' else 'TABLE' end
  end as kind,
  array(select a.attname::text from pg_index i, unnest(i.indkey::int2[]) with ordinality k(attnum, position), pg_attribute a
        where i.indrelid = c.oid and i.indisprimary and k.position <= i.indnkeyatts
          and (a.attrelid, a.attnum) = (c.oid, k.attnum)
        order by k.position) as primary_key,
  array(select inhrelid::bigint from pg_inherits where c.relhassubclass and inhparent = c.oid order by inhrelid) as children,
  array(select oid::bigint from pg_policy
        where polrelid = c.oid and c.relrowsecurity and polcmd in ('r', '*') and polqual is not null order by oid) as policies
from pg_class c join pg_namespace n on n.oid = c.relnamespace
where c.oid in (select unnest(?::oid[])) and c.relkind in ('r', 'p', 'v', 'm', 'S', 'f') and c.relpersistence <> 't'
