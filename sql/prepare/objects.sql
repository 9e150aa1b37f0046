-- Freshet's own schema. Everyone may read it, or a backup made by the site's role would fail.
do $$
begin
  if to_regnamespace('freshet_setup') is null then
    create schema freshet_setup;
    grant usage on schema freshet_setup to public;
    create table freshet_setup.earlier_identity (
      relation   regclass primary key,
      identity   "char" not null,
      index_name name
    );
    grant select on freshet_setup.earlier_identity to public;
  end if;
end $$;

create or replace function freshet_setup.version() returns int language sql immutable as 'select 1';

-- Every table that can be published. "writable" says whether UPDATE and DELETE work on it once it is.
-- Columns that only some versions of PostgreSQL have are read through to_jsonb.
create or replace function freshet_setup.tables()
returns table (relation regclass, name name, identity "char", owned boolean, has_key boolean,
               may_be_full boolean, writable boolean, published boolean)
language sql stable as $$
  with refuses_full as (
    -- From 18 on, a full identity must not hold a generated column that some publication leaves out.
    select a.attrelid as relid
    from pg_attrdef d join pg_attribute a on (a.attrelid, a.attnum) = (d.adrelid, d.adnum)
    where current_setting('server_version_num')::int >= 180000
      and (a.attgenerated = 'v' or a.attgenerated = 's' and exists (
        select from pg_publication p where (p.pubupdate or p.pubdelete) and to_jsonb(p) ->> 'pubgencols' <> 's'))
    union all
    -- Nor may a publication list the table's columns.
    select unnest(array(select relid::oid from pg_partition_tree(r.prrelid)) || r.prrelid)
    from pg_publication_rel r join pg_publication p on p.oid = r.prpubid
    where (p.pubupdate or p.pubdelete) and to_jsonb(r) ->> 'prattrs' is not null
  ), usable as not materialized (
    select * from pg_index where indisvalid and indimmediate
  )
  select c.oid::regclass, c.relname, c.relreplident, pg_has_role(c.relowner, 'usage'),
         c.oid in (select indrelid from usable where indisprimary),
         c.oid not in (select relid from refuses_full),
         case c.relreplident
           when 'f' then c.oid not in (select relid from refuses_full)
           when 'd' then c.oid in (select indrelid from usable where indisprimary)
           when 'i' then c.oid in (select indrelid from usable where indisreplident)
           else false
         end,
         exists (select from pg_publication where pubname = 'freshet' and puballtables)
           or c.oid in (select r.prrelid from pg_publication_rel r join pg_publication p on p.oid = r.prpubid
                        where p.pubname = 'freshet')
  from pg_class c
  where c.oid >= 16384 and c.relkind = 'r' and c.relpersistence = 'p'
    and c.relnamespace not in ('freshet_setup'::regnamespace, 'pg_catalog'::regnamespace)
$$;

-- Replaces the publication; "target" is the FOR clause.
create or replace function freshet_setup.publish(target text) returns void language plpgsql as $$
begin
  if exists (select from pg_publication where pubname = 'freshet') then
    drop publication freshet;
  end if;
  execute 'create publication freshet ' || target || case
    when current_setting('server_version_num')::int >= 180000 then ' with (publish_generated_columns = stored)'
    else '' end;
end $$;

-- Takes one table out of the publication. One that is for all tables becomes a list.
create or replace function freshet_setup.unpublish(rel regclass) returns void language plpgsql as $$
begin
  if not (select puballtables from pg_publication where pubname = 'freshet') then
    execute format('alter publication freshet drop table only %s', rel);
    return;
  end if;
  begin
    perform freshet_setup.publish(coalesce('for table ' || string_agg('only ' || relation::text, ', '), ''))
    from freshet_setup.tables() where writable and owned and relation <> rel;
  exception when lock_not_available or deadlock_detected then
    perform freshet_setup.publish('');
    raise warning 'Freshet follows no table until "freshet prepare --apply" is run again.';
  end;
end $$;

-- Gives a table the identity that it had before Freshet changed it, or the default if that index is gone.
create or replace function freshet_setup.restore(rel regclass) returns void language plpgsql as $$
declare
  earlier record;
begin
  delete from freshet_setup.earlier_identity where relation = rel returning * into earlier;
  if found and exists (select from pg_class where oid = rel and relkind = 'r') then
    begin
      execute format('alter table only %s replica identity %s', rel, case earlier.identity
        when 'f' then 'full'
        when 'n' then 'nothing'
        when 'i' then 'using index ' || quote_ident(earlier.index_name)
        else 'default' end);
    exception when undefined_object or wrong_object_type then
      execute format('alter table only %s replica identity default', rel);
    end;
  end if;
end $$;

create or replace function freshet_setup.set_identity(rel regclass, wanted text) returns void language plpgsql as $$
begin
  insert into freshet_setup.earlier_identity
  select rel, c.relreplident, (select x.relname from pg_index i join pg_class x on x.oid = i.indexrelid
                               where i.indrelid = rel and i.indisreplident)
  from pg_class c where c.oid = rel
  on conflict (relation) do update set identity = excluded.identity, index_name = excluded.index_name;
  execute format('alter table only %s replica identity %s', rel, wanted);
end $$;

-- Gives a table the best identity that it can have, and publishes it exactly if its writes then work.
-- Returns false if it should be tried again, because the table was busy.
create or replace function freshet_setup.fit(rel regclass) returns boolean language plpgsql as $$
declare
  t record;
  done boolean := true;
begin
  begin
    select * into t from freshet_setup.tables() where relation = rel;
    if t.may_be_full and t.identity <> 'f' then
      perform freshet_setup.set_identity(rel, 'full');
    elsif not t.writable then
      perform freshet_setup.restore(rel);
      if (select has_key and not writable from freshet_setup.tables() where relation = rel) then
        perform freshet_setup.set_identity(rel, 'default');
      end if;
    end if;
  exception
    when lock_not_available or deadlock_detected or object_in_use then done := false;
    when insufficient_privilege then null;
  end;

  select * into t from freshet_setup.tables() where relation = rel;
  if t.published and not t.writable then
    perform freshet_setup.unpublish(rel);
  elsif t.writable and t.owned and not t.published and exists (select from pg_publication where pubname = 'freshet') then
    -- What an open transaction has written by now would never be published, so it must end first.
    execute format('lock table only %s in share mode', rel);
    if (select writable and not published from freshet_setup.tables() where relation = rel) then
      execute format('alter publication freshet add table only %s', rel);
    end if;
  end if;
  return done;
exception when lock_not_available or deadlock_detected then
  return false;
end $$;
