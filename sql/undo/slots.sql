-- A slot left behind by a crash would hold WAL for ever.
do $$
declare
  slot record;
begin
  for slot in
    select slot_name, active from pg_replication_slots
    where database = current_database() and starts_with(slot_name, 'freshet_')
  loop
    begin
      perform pg_drop_replication_slot(slot.slot_name);
    exception
      when object_in_use then
        raise warning 'A Freshet is still running on the slot %: stop it.', slot.slot_name;
      when insufficient_privilege then
        raise warning 'A slot still holds WAL; as a role with REPLICATION, run: select pg_drop_replication_slot(''%'');', slot.slot_name;
    end;
  end loop;
end $$;
