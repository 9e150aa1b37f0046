-- For all tables, if triggers will look after the later ones and none would refuse writes. Otherwise a list.
do $$
declare
  p record;
  rel regclass;
  unseen_ddl boolean;
begin
  select puballtables as for_all,
         pubinsert and pubupdate and pubdelete and pubtruncate and not pubviaroot
           and coalesce(to_jsonb(pg_publication) ->> 'pubgencols', 's') = 's' as complete
  into p from pg_publication where pubname = 'freshet';

  -- An open transaction may have made a table without a key before there were triggers. Only its lock shows.
  unseen_ddl := p.for_all is not true and exists (
    select from pg_locks l join pg_database d on d.oid = l.database
    where d.datname = current_database() and l.locktype = 'relation' and l.mode = 'AccessExclusiveLock'
      and l.pid is distinct from pg_backend_pid());

  if not unseen_ddl
     and exists (select from pg_event_trigger where evtname = 'freshet_after_command' and evtenabled = 'A')
     and not exists (select from freshet_setup.tables() where not writable) then
    begin
      if (p.for_all and p.complete) is not true then
        -- A running Freshet would never hear of what open transactions have written to these.
        for rel in select relation from freshet_setup.tables() where not published and p.for_all is not null loop
          execute format('lock table only %s in share mode', rel);
        end loop;
        perform freshet_setup.publish('for all tables');
      end if;
      return;
    exception when insufficient_privilege or lock_not_available or deadlock_detected then
      null;
    end;
  end if;
  if (not p.for_all and p.complete) is not true then
    perform freshet_setup.publish('');
  end if;
end $$;
