-- Signatures for what no event trigger announces.
select 'DATABASE' as scope, 'role ' || r.oid as key, '' as schema, 'the role ' || r.rolname as name, concat_ws('|',
  r.rolsuper, r.rolinherit, r.rolbypassrls,
  (select string_agg(xmin::text, ',' order by roleid, grantor) from pg_auth_members where member = r.oid),
  (select string_agg(xmin::text, ',' order by setdatabase) from pg_db_role_setting
   where setrole = r.oid and setdatabase in (0, d.oid))) as signature,
  '{}'::oid[] as oids
from pg_roles r, pg_database d where d.datname = current_database()
union all
select 'DATABASE', 'database', '', 'the database''s owner or settings', concat_ws('|', d.datdba,
  (select string_agg(xmin::text, ',' order by setdatabase) from pg_db_role_setting
   where setrole = 0 and setdatabase in (0, d.oid))), '{}'
from pg_database d where d.datname = current_database()
union all
-- These only prompt a reload, which then finds what differs.
select 'PROMPT', 'prompt', '', '', concat_ws('|',
  extract(epoch from pg_conf_load_time()),
  (select string_agg(xmin::text, ',' order by oid) from pg_event_trigger),
  (select string_agg(xmin::text, ',' order by oid) from pg_publication),
  (select sum(xmin::text::bigint) from pg_publication_rel),
  -- The schemas that a publication lists, in a way that PostgreSQL 14 can run too.
  (select sum(objid::bigint) from pg_depend where refclassid = 'pg_publication'::regclass),
  (select sum(inhrelid::bigint) from pg_inherits where inhdetachpending)), '{}'
