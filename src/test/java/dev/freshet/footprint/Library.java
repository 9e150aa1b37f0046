package dev.freshet.footprint;

import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** A small schema with each of PostgreSQL's awkward corners, and ways to ask about it. */
final class Library {
    static final String SCHEMA = """
            create extension citext;
            create type binding as enum ('paper', 'cloth', 'leather');
            create table author (id int primary key, name text, email citext, mentor int);
            create table book (
              id int primary key, author int, title text, code varchar collate "C", price numeric(8, 2), weight real,
              lent boolean, binding binding, added timestamptz, tags text[], reads int default 0,
              taxed numeric generated always as (price * 2) stored);
            create table loan (id int primary key, book int, days int);
            create table "Shelf" (id int primary key, "Label" text);
            create table log (id int, day date, line text) partition by range (day);
            create table log_old partition of log for values from (minvalue) to ('2025-01-01');
            create table log_new partition of log default;
            create table room (id int, name text);
            create table vault (lock text) inherits (room);
            create table note (id int primary key, team text, body text);
            create table team (id int primary key, member text, name text);
            alter table note enable row level security;
            create policy own on note using (team in (select name from team where member = current_user));
            create unlogged table scratch (id int);
            create sequence ticket;
            create schema annex;
            create table annex.book (id int primary key, title text);
            create role %1$s;
            create view available as select id, title, price, reads * 2 as fame from book where not lent;
            create materialized view busy as select book, count(*) from loan group by 1;
            create function loans(wanted int) returns bigint stable language sql
              as 'select count(*) from loan where book = wanted';
            create function longest(int) returns int stable return (select max(days) from loan where book = $1);
            create function shout(b book) returns text stable language sql as 'select upper(b.title)';
            create view counted as select id, loans(id) from book;
            create function twice(n int) returns int immutable language plpgsql as 'begin return 2 * n; end';
            create function hidden() returns int stable language plpgsql as 'begin return 1; end';
            create function liar() returns bigint immutable language plpgsql
              as 'begin return (select count(*) from loan); end';
            create function stamp(at timestamptz default now()) returns timestamptz stable return at;
            create function lent_for(int, int) returns boolean stable language sql
              as 'select exists (select from loan where book = $1 and days = $2)';
            create operator <%%> (leftarg = int, rightarg = int, function = lent_for);
            grant select on all tables in schema public to %1$s;
            insert into author values (1, 'Ada', 'Ada@example.org', null), (2, 'Bo', 'bo@example.org', 1), (3, 'Cy', null, 2);
            insert into book values
              (1, 1, 'Atlas', 'a1', 10, 0.1, false, 'paper', '2024-03-01 12:00+00', '{maps}'),
              (2, 1, 'Birds', 'b1', 20, 0.5, true, 'cloth', '2024-06-01 12:00+00', '{}'),
              (3, 2, 'Coasts', 'c1', 30, 1, false, 'leather', '2024-09-01 12:00+00', '{maps}'),
              (4, null, 'Dunes', null, null, null, null, null, null, null);
            insert into loan values (1, 1, 7), (2, 3, 14);
            insert into "Shelf" values (1, 'Top');
            insert into log values (1, '2024-01-01', 'opened'), (2, '2025-06-01', 'moved');
            insert into room values (1, 'Hall');
            insert into vault values (2, 'Cellar', 'brass');
            insert into note values (1, 'red', 'Plan'), (2, 'blue', 'Other plan');
            insert into team values (1, '%1$s', 'red');
            insert into annex.book values (1, 'Spare');
            """;

    private Library() {}

    /** Roles belong to the whole server, so each test names its own. */
    static Judge open(String reader) throws SQLException {
        return new Judge(SCHEMA.formatted(reader));
    }

    static Session session(String role, String... path) {
        return new Session(role, List.of(path), "UTC", true, Set.of(), false);
    }
}
