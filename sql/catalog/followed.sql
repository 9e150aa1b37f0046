-- The relations whose every change is announced. That rests on ancestors and on the publication, so it is read whole.
-- pg_publication_tables is not used: it locks tables, and hides row filters before PostgreSQL 16.
with recursive publication as (
  select * from pg_publication where pubname = 'freshet' and pubinsert and pubupdate and pubdelete and pubtruncate
), listed as not materialized (
  select * from pg_publication_rel where prpubid = (select oid from publication)
), relation as not materialized (
  select oid, relkind, relnamespace, relispartition, relhassubclass,
    oid >= 16384 and relpersistence = 'p' and relnamespace <> 'pg_catalog'::regnamespace as logged
  from pg_class where relkind in ('r', 'p', 'm')
), published as (
  select * from relation
  where (select puballtables from publication)
    or oid in (select prrelid from listed where :unfiltered)
    or ((select oid from publication), relnamespace) in (:published_schemas)
  union
  select child.* from published parent, lateral (
    select c.* from pg_inherits i, lateral (select * from relation where oid = i.inhrelid offset 0) c
    where parent.relhassubclass and i.inhparent = parent.oid offset 0
  ) child
  where child.relispartition and child.oid not in (select prrelid from listed)
)
-- Through the root, rows arrive under another name and a partition's TRUNCATE does not arrive at all.
select oid from published where logged and relkind = 'r' and not (relispartition and (select pubviaroot from publication))
union all
select oid from relation where logged and case relkind
  -- It has no rows of its own, and each partition answers for itself.
  when 'p' then exists (select from publication where not pubviaroot)
  when 'm' then ?
end
