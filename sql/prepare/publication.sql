-- For all tables, if triggers will look after the later ones and none would refuse writes. Otherwise a list.
do $$
declare
  p record;
begin
  select puballtables as for_all,
         pubinsert and pubupdate and pubdelete and pubtruncate and not pubviaroot
           and coalesce(to_jsonb(pg_publication) ->> 'pubgencols', 's') = 's' as complete
  into p from pg_publication where pubname = 'freshet';

  if exists (select from pg_event_trigger where evtname = 'freshet_after_command' and evtenabled = 'A')
     and not exists (select from freshet_setup.tables() where not writable) then
    begin
      if (p.for_all and p.complete) is not true then
        perform freshet_setup.publish('for all tables');
      end if;
      return;
    exception when insufficient_privilege then
      null;
    end;
  end if;
  if (not p.for_all and p.complete) is not true then
    perform freshet_setup.publish('');
  end if;
end $$;
