select p.oid, n.nspname as schema, p.proname as name, l.lanname as language, p.proretset as returns_set,
  case p.prokind when 'a' then 'AGGREGATE' when 'w' then 'WINDOW' when 'p' then 'PROCEDURE' else 'FUNCTION' end as kind,
  -- Every aggregate is marked immutable, whatever its steps do.
  case greatest(p.provolatile::text, case when p.prokind = 'a' and p.oid >= 16384 then (
      select max(s.provolatile::text) from pg_aggregate g join pg_proc s
        on s.oid in (g.aggtransfn, g.aggfinalfn, g.aggcombinefn, g.aggmtransfn, g.aggminvtransfn, g.aggmfinalfn)
      where g.aggfnoid = p.oid) end)
    when 'i' then 'IMMUTABLE' when 's' then 'STABLE' else 'VOLATILE' end as volatility,
  array(select unnest(p.proargtypes)::bigint) as argument_types,
  array(select name from unnest(p.proargnames, p.proargmodes) a(name, mode)
        where coalesce(mode, 'i') in ('i', 'b', 'v') and name is not null) as argument_names,
  case when l.lanname in ('sql', 'plpgsql') then p.prosrc end as source,
  p.prosqlbody is not null as parsed,
  p.prosecdef or p.proconfig is not null as changes_context,
  (select x.extname from pg_depend d join pg_extension x on x.oid = d.refobjid
   where (d.classid, d.objid, d.deptype) = (p.tableoid, p.oid, 'e')) as extension
from pg_proc p join pg_namespace n on n.oid = p.pronamespace join pg_language l on l.oid = p.prolang
where p.oid in (select unnest(?::oid[])) and n.nspname !~ '^pg_(toast|temp)'
