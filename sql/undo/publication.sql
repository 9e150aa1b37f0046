-- Together, since a publication without its triggers could refuse writes to a new table.
do $$
begin
  drop event trigger if exists freshet_before_alter;
  drop event trigger if exists freshet_after_command;
  drop event trigger if exists freshet_after_drop;
  drop publication if exists freshet;
end $$;
