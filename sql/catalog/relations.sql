-- pg_publication_tables is not used: it locks tables, and hides row filters before PostgreSQL 16.
with recursive publication as (
  select * from pg_publication where pubname = 'freshet' and pubinsert and pubupdate and pubdelete and pubtruncate
), published(relid) as (
  select r.prrelid from pg_publication_rel r join publication p on p.oid = r.prpubid
  where to_jsonb(r) ->> 'prqual' is null and to_jsonb(r) ->> 'prattrs' is null
  union
  select c.oid from pg_class c, publication p
  where c.relkind in ('r', 'p') and (p.puballtables or (p.oid, c.relnamespace) in (:published_schemas))
  union
  select c.oid from published join pg_inherits i on i.inhparent = relid join pg_class c on c.oid = i.inhrelid
  where c.relispartition and not exists (
    select from pg_publication_rel r join publication p on p.oid = r.prpubid where r.prrelid = c.oid)
)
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
  array(select inhrelid::bigint from pg_inherits where inhparent = c.oid order by inhrelid) as children,
  array(select oid::bigint from pg_policy
        where polrelid = c.oid and c.relrowsecurity and polcmd in ('r', '*') and polqual is not null order by oid) as policies,
  c.oid >= 16384 and c.relpersistence = 'p' and n.nspname <> 'pg_catalog' and case c.relkind
    -- Through the root, rows arrive under another name and a partition's TRUNCATE does not arrive at all.
    when 'r' then c.oid in (select relid from published) and not (c.relispartition and (select pubviaroot from publication))
    -- It has no rows of its own, and each partition answers for itself.
    when 'p' then exists (select from publication where not pubviaroot)
    when 'm' then ?
    else false
  end as followed
from pg_class c join pg_namespace n on n.oid = c.relnamespace
where c.oid between ?::oid and ?::oid and c.relkind in ('r', 'p', 'v', 'm', 'S', 'f') and c.relpersistence <> 't'
