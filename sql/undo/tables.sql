-- Each table gets its earlier replica identity back, in a transaction of its own.
do $$
declare
  rel regclass;
begin
  if to_regnamespace('freshet_setup') is null then
    return;
  end if;
  for attempt in 1..4 loop
    for rel in select relation from freshet_setup.earlier_identity loop
      begin
        perform freshet_setup.restore(rel);
        if (select may_be_full and not writable from freshet_setup.tables() where relation = rel) and exists (
          select from pg_publication_tables t join pg_publication p using (pubname)
          where (p.pubupdate or p.pubdelete) and format('%I.%I', t.schemaname, t.tablename) = rel::text
        ) then
          execute format('alter table only %s replica identity full', rel);
          raise warning '% keeps its full replica identity: another publication would refuse its writes without one.', rel;
        end if;
      exception when lock_not_available or deadlock_detected then
        null;
      end;
      commit;
    end loop;
    exit when not exists (select from freshet_setup.earlier_identity);
    perform pg_sleep(0.1 * attempt);
  end loop;

  select relation into rel from freshet_setup.earlier_identity;
  if found then
    raise lock_not_available using message = format('the table %s stayed locked', rel);
  end if;
  drop function if exists
    freshet_setup.before_alter, freshet_setup.after_command, freshet_setup.after_drop, freshet_setup.may_unlog,
    freshet_setup.announce, freshet_setup.fit, freshet_setup.set_identity, freshet_setup.restore,
    freshet_setup.unpublish, freshet_setup.publish, freshet_setup.tables, freshet_setup.version;
  drop table freshet_setup.earlier_identity;
  drop schema freshet_setup;
end $$;
