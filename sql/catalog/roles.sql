-- Settings come from the weakest to the strongest: for everyone, this database, the role, the role in this database.
select r.rolname as name, r.rolsuper or r.rolbypassrls as bypasses_row_security,
  array(select nspname::text from pg_namespace n
        where nspname !~ '^pg_(toast|temp)' and has_schema_privilege(r.oid, n.oid, 'usage')) as usable_schemas,
  array(select setting from pg_db_role_setting s, unnest(s.setconfig) setting
        where s.setrole in (0, r.oid) and s.setdatabase in (0, d.oid)
        order by s.setrole, s.setdatabase) as settings
from pg_roles r, pg_database d where d.datname = current_database()
