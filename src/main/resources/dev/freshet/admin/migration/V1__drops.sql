-- For H2 and PostgreSQL alike. In a database that Freshet follows, the table is unlogged, which keeps it out of the feed.
create ${persistence} table page_drop (
  id         bigint primary key,
  dropped_at timestamp with time zone not null,
  eurl       varchar(16) not null,
  cause      varchar(100) not null,
  words      varchar not null,
  chain      varchar not null
);

create index page_drop_by_page on page_drop (eurl);
create index page_drop_by_time on page_drop (dropped_at);
