package dev.freshet.footprint;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A schema whose tables all have one column of each kind, and random values and writes for it. */
final class RandomData {
    /**
     * A column.
     *
     * @param family columns of one family can be compared
     * @param values what rows hold
     * @param constants other spellings and near misses, which only queries use
     */
    record Column(String name, String type, String family, List<String> values, List<String> constants) {
        Column(String name, String type, String family, String values, String constants) {
            this(name, type, family, List.of(values.split("\\|", -1)), List.of(constants.split("\\|", -1)));
        }
    }

    private static final String TEXTS = "'a'|'A'|'ab'|'a '|'B'|''|'é'|'a%'|'😀'|'ｚ'";
    private static final String TEXT_CONSTANTS =
            "'b'|'ab'::varchar(1)|'a '::text|'a'::char(2)|E'\\x61'|'É'|'AB'::citext|'b' collate \"C\"";
    private static final String TIMES =
            "'2024-03-31 00:00'|'2024-03-31 01:30'|'2024-03-30 23:00'|'2024-04-01 00:00:00.000001'|'infinity'";
    private static final String TIME_CONSTANTS =
            "'2024-03-31'|'2024-03-31 02:30+01'|'2024-03-31T01:00:00-0030'|date '2024-03-31 05:00'"
                    + "|timestamp '2024-03-31 01:30+05'|timestamptz '2024-03-31 01:00+02'|timestamptz '2024-03-31'"
                    + "|'2024-04-01 00:00:00.000001'::timestamp(0)|'2024-04-01 00:00:00.0000014'|'March 31, 2024'|'-infinity'";
    private static final String SMALL = "1|2|3|4";
    private static final String NUMBERS =
            "'01'|' 2 '|2.0|2.5|2.5::int|-1|3e0|2::float8|'3'::text::int|1 + 1|'3' - 2|2 * 2 - 1|0.5 + 0.5|-(-2)";

    static final Column ID = new Column("id", "int not null", "number", SMALL + "|5|6", NUMBERS);
    static final Column GENERATED = new Column("g", "int generated always as (k + 1) stored", "number", SMALL, NUMBERS);
    static final List<Column> WRITABLE = List.of(
            new Column("k", "int", "number", SMALL, NUMBERS),
            new Column("j", "bigint", "number", SMALL + "|9007199254740993", NUMBERS + "|9007199254740992::float8"),
            new Column(
                    "n",
                    "amount",
                    "number",
                    "1|2|2.5|0.1|-1|'NaN'",
                    "2.50|2.504::numeric(4, 2)|0.1::real|0.1::float8|'1.0'"),
            new Column("f", "real", "number", "1|0.1|2.5|'NaN'|'-0'|16777216", "'0.1'|0|16777217|0.1::real|'Infinity'"),
            new Column("t", "text", "text", TEXTS, TEXT_CONSTANTS),
            new Column("v", "varchar collate \"C\"", "text", TEXTS, TEXT_CONSTANTS),
            new Column("w", "text collate \"en-x-icu\"", "language", TEXTS, TEXT_CONSTANTS),
            new Column("ch", "char(3)", "text", TEXTS, TEXT_CONSTANTS),
            new Column("ci", "citext", "text", TEXTS, TEXT_CONSTANTS),
            new Column("nd", "text collate any_case", "caseless", TEXTS, "'AB'"),
            new Column(
                    "u",
                    "uuid",
                    "uuid",
                    "'0000000a-0000-4000-8000-000000000000'|'f0000000-0000-4000-8000-000000000000'",
                    "'{0000000A000040008000000000000000}'"),
            new Column("b", "boolean", "boolean", "true|false", "'t'|'off'|'ye'|1::boolean"),
            new Column("e", "size", "enum", "'small'|'medium'|'large'", "'medium'::size"),
            new Column("by", "bytea", "bytes", "'\\x61'|'\\x00ff'|''", "'a'|'\\000\\377'|'\\x00 FF'"),
            new Column("d", "date", "time", TIMES, TIME_CONSTANTS),
            new Column("ts", "timestamp", "time", TIMES, TIME_CONSTANTS),
            new Column("tz", "timestamptz", "time", TIMES, TIME_CONSTANTS));

    static final String SCHEMA = """
            create extension citext;
            create collation any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            create type size as enum ('small', 'medium', 'large');
            create domain amount as numeric(6, 2);
            create table a (%1$s, primary key (id));
            create table b (%1$s, primary key (id));
            create table parted (%1$s, primary key (id)) partition by range (id);
            create table parted_low partition of parted for values from (0) to (3);
            create table parted_high partition of parted default;
            create table parent (%1$s);
            create table child (extra int) inherits (parent);
            create view some_a as select * from a where b or v in ('a', 'B') or n > 2;
            create view paired as select b.* from some_a left join b on b.k = some_a.id where some_a.j <> 3;
            create view either as select * from a where k < 3 union all select * from parted where e > 'small';
            create function partners(wanted int) returns bigint stable language sql
              as 'select count(*) from b where k = wanted and t is not null';
            """.formatted(Stream.of(List.of(ID), WRITABLE, List.of(GENERATED))
            .flatMap(List::stream)
            .map(column -> column.name + " " + column.type)
            .collect(Collectors.joining(", ")));

    private static final List<String> TABLES = List.of("a", "a", "b", "b", "parted", "parent", "child");

    private final Random random;

    RandomData(Random random) {
        this.random = random;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** One transaction. */
    String write() {
        return random.nextInt(5) == 0 ? statement() + "; " + statement() : statement();
    }

    private String statement() {
        String table = pick(TABLES);
        String id = pick(ID.values);
        Column column = random.nextBoolean() ? pick(WRITABLE.subList(0, 2)) : pick(WRITABLE);
        String set = "update " + table + " set " + column.name + " = " + value(column);
        return switch (random.nextInt(8)) {
            case 0 -> "delete from " + table + " where id = " + id;
            case 1, 2, 3 -> replace(table, id);
            case 4 -> set + " where k = " + pick(ID.values);
            default -> set + " where id = " + id;
        };
    }

    private String replace(String table, String id) {
        return "delete from %s where id = %s; insert into %s (id, %s) values (%s, %s)"
                .formatted(
                        table.equals("child") ? "parent" : table,
                        id,
                        table,
                        WRITABLE.stream().map(Column::name).collect(Collectors.joining(", ")),
                        id,
                        WRITABLE.stream().map(this::value).collect(Collectors.joining(", ")));
    }

    private String value(Column column) {
        return random.nextInt(6) == 0 ? "null" : pick(column.values);
    }
}
