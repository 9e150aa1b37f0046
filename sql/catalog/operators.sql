select n.nspname as schema, o.oprname as name, o.oprleft as left_type, o.oprright as right_type, o.oprcode::oid as function
from pg_operator o join pg_namespace n on n.oid = o.oprnamespace
where o.oid >= 16384 and n.nspname !~ '^pg_(catalog$|temp)'
order by o.oid
