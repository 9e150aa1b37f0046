-- One table at a time, each in a transaction of its own, so that no lock is held while another is waited for.
do $$
declare
  rel regclass;
  busy boolean;
begin
  for attempt in 1..4 loop
    busy := false;
    for rel in
      select relation from freshet_setup.tables()
      where owned and (may_be_full and identity <> 'f' or not writable or not published)
    loop
      busy := not freshet_setup.fit(rel) or busy;
      commit;
    end loop;
    exit when not busy;
    perform pg_sleep(0.1 * attempt);
  end loop;
end $$;
