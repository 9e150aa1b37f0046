-- Nobody else's functions are picked up, and the site never queues for long behind a lock that is waited for here.
set search_path = pg_catalog, pg_temp;
set lock_timeout = '200ms';
set client_min_messages = warning;
set default_transaction_isolation = 'read committed';
