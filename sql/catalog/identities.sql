-- Each table's replica identity, and whether the publication lets UPDATE and DELETE work with it.
select n.nspname as schema, c.relname as name, c.relreplident = 'f' as is_full,
  case c.relreplident
    when 'f' then current_setting('server_version_num')::int < 180000 or not exists (
      select from pg_attribute a where a.attrelid = c.oid and not a.attisdropped and (
        a.attgenerated = 'v' or a.attgenerated = 's' and exists (
          select from pg_publication p where p.pubname = 'freshet' and to_jsonb(p) ->> 'pubgencols' <> 's')))
    else exists (
      select from pg_index i where i.indrelid = c.oid and i.indisvalid and i.indimmediate
        and case c.relreplident when 'd' then i.indisprimary when 'i' then i.indisreplident end)
  end as writable
from pg_class c join pg_namespace n on n.oid = c.relnamespace
where c.oid >= 16384 and c.relkind = 'r' and c.relpersistence = 'p' and n.nspname not in ('freshet_setup', 'pg_catalog')
