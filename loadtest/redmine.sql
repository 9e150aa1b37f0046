-- Copies the first issue of a fresh Redmine, so that the load test has thirty to read.
create temporary table copy as select issues.*, n from issues, generate_series(1, 28) n where id = 1;
update copy set id = 100 + n, root_id = 100 + n, subject = 'Matter ' || 100 + n;
alter table copy drop column n;
insert into issues select * from copy;
select setval('issues_id_seq', 200);
