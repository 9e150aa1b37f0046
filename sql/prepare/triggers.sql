-- Event triggers tell Freshet of DDL, on which the log is silent, and keep every published table writable.
-- They run inside the site's transactions, so an error in them is only ever a warning.

-- The message is a JSON array of [schema, name] pairs. It is delivered only if the transaction commits.
create or replace function freshet_setup.announce(names jsonb) returns void language sql as $$
  select pg_logical_emit_message(true, 'freshet.ddl', convert_to(coalesce(names, '[]')::text, 'UTF8'))
$$;

-- Whether the running statement may be about to make this table unlogged. Before a command
-- has run, its text is all that an event trigger can know of it.
create or replace function freshet_setup.may_unlog(table_name name) returns boolean language plpgsql as $$
declare
  statements text;
begin
  get diagnostics statements = pg_context;
  statements := lower(concat(current_query(), ' ', statements));
  return statements ~ 'set\s+unlogged' and strpos(statements, lower(replace(table_name, '"', '""'))) > 0;
end $$;

-- PostgreSQL refuses SET UNLOGGED on a table that a publication lists.
create or replace function freshet_setup.before_alter() returns event_trigger language plpgsql
security definer set search_path = pg_catalog, pg_temp set lock_timeout = '1s' set jit = off as $$
begin
  if freshet_setup.may_unlog('') and exists (select from pg_publication where pubname = 'freshet' and not puballtables) then
    perform freshet_setup.unpublish(relation) from freshet_setup.tables() where published and freshet_setup.may_unlog(name);
  end if;
exception when others then
  raise warning 'Freshet could not unpublish a table: %', sqlerrm;
end $$;

create or replace function freshet_setup.after_command() returns event_trigger language plpgsql
security definer set search_path = pg_catalog, pg_temp set lock_timeout = '1s' set jit = off as $$
declare
  touched oid[] := '{}';
  unlogging boolean;
begin
  if exists (select from pg_event_trigger_ddl_commands() where schema_name is distinct from 'pg_temp') then
    with recursive command as (
      select classid, objid from pg_event_trigger_ddl_commands() where command_tag not in ('COMMENT', 'SECURITY LABEL')
    ), down(relid) as (
      select objid from command where classid = 'pg_class'::regclass
      union select polrelid from command join pg_policy p on classid = 'pg_policy'::regclass and p.oid = objid
      -- A grant does not say what it was on, but leaves this transaction's id there.
      union select oid from pg_class where tg_tag in ('GRANT', 'REVOKE') and age(xmin) <= 0
      union select inhrelid from down join pg_inherits on inhparent = relid
    ), up(relid) as (
      select relid from down
      union select inhparent from up join pg_inherits on inhrelid = relid
    )
    select array(select relid from up) into touched;

    perform freshet_setup.announce(jsonb_agg(distinct jsonb_build_array(n.nspname, o.name)))
    from (
      select relnamespace, relname from pg_class
      where oid = any (touched) and relkind not in ('i', 'I', 't') and relpersistence <> 't'
      union all
      select named.* from pg_event_trigger_ddl_commands() c, lateral (
        select pronamespace, proname from pg_proc where c.classid = tableoid and oid = c.objid
        union all select typnamespace, typname from pg_type where c.classid = tableoid and oid = c.objid
        union all select oprnamespace, oprname from pg_operator where c.classid = tableoid and oid = c.objid
        union all select collnamespace, collname from pg_collation where c.classid = tableoid and oid = c.objid
      ) named
      where c.command_tag not in ('COMMENT', 'SECURITY LABEL')
    ) o(namespace, name) join pg_namespace n on n.oid = o.namespace;
  elsif tg_tag not like 'DROP %' then
    return;
  end if;

  -- A block of its own: a failure here must not take the announcement back.
  begin
    unlogging := tg_tag = 'ALTER TABLE' and freshet_setup.may_unlog('');
    perform freshet_setup.fit(relation) from freshet_setup.tables()
    where published and not writable
       or relation = any (touched) and (may_be_full and identity <> 'f' or not published)
       or unlogging and not published and freshet_setup.may_unlog(name);
  exception when others then
    raise warning 'Freshet could not set a replica identity; run "freshet doctor": %', sqlerrm;
  end;
exception when others then
  raise warning 'Freshet could not announce this command: %', sqlerrm;
end $$;

create or replace function freshet_setup.after_drop() returns event_trigger language plpgsql
security definer set search_path = pg_catalog, pg_temp set lock_timeout = '1s' set jit = off as $$
declare
  names jsonb;
begin
  select jsonb_agg(distinct jsonb_build_array(coalesce(schema_name, address_names[1]), coalesce(object_name, address_names[2])))
  into names
  from pg_event_trigger_dropped_objects()
  where not is_temporary and object_type not in ('index', 'toast table')
    and classid = any ('{pg_class, pg_proc, pg_type, pg_operator, pg_collation, pg_policy}'::regclass[]);
  if names is null and exists (select from pg_event_trigger_dropped_objects() where is_temporary) then
    return;
  end if;
  perform freshet_setup.announce(names);

  begin
    delete from freshet_setup.earlier_identity where relation::oid in (
      select objid from pg_event_trigger_dropped_objects() where classid = 'pg_class'::regclass and objsubid = 0);
  exception when others then
    raise warning 'Freshet could not forget a dropped table: %', sqlerrm;
  end;
exception when others then
  raise warning 'Freshet could not announce this command: %', sqlerrm;
end $$;

-- Tried, not looked up: some managed services grant this right to a role that is no superuser.
-- ENABLE ALWAYS makes them fire under session_replication_role = replica too.
do $$
declare
  t record;
begin
  for t in
    select wanted.*, e.evtenabled from (values
      ('freshet_before_alter', 'ddl_command_start when tag in (''ALTER TABLE'')', 'before_alter'),
      ('freshet_after_command', 'ddl_command_end', 'after_command'),
      ('freshet_after_drop', 'sql_drop', 'after_drop')
    ) wanted(name, event, function) left join pg_event_trigger e on e.evtname = wanted.name
  loop
    if t.evtenabled is null then
      execute format('create event trigger %I on %s execute function freshet_setup.%I()', t.name, t.event, t.function);
    end if;
    if t.evtenabled is distinct from 'A' then
      execute format('alter event trigger %I enable always', t.name);
    end if;
  end loop;
exception when insufficient_privilege then
  null;
end $$;
