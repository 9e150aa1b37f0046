-- Every object that a catalog describes, or that one of those may rest on.
select oid from pg_class where relkind not in ('i', 'I', 't')
union all select oid from pg_proc
union all select oid from pg_type
union all select oid from pg_operator
union all select oid from pg_collation
