package dev.freshet.footprint;

import dev.freshet.footprint.RandomData.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Random queries whose answers depend on the data alone: whatever is cut by a limit is first put in a total order. */
final class RandomQueries {
    private static final List<String> TABLES =
            List.of("a", "a", "b", "b", "parted", "parent", "only parent", "some_a", "paired", "either");
    private static final List<String> JOINS =
            List.of("join", "join", "left join", "left join", "right join", "full join");
    private static final List<String> OPERATORS = List.of("=", "=", "=", "<>", "<", "<=", ">", ">=");
    private static final List<String> PATTERNS =
            List.of("'a%'", "'%b'", "'_'", "'A%'", "'a\\%'", "'a!%' escape '!'", "'É'");
    private static final List<Column> KEYS =
            List.of(RandomData.ID, RandomData.WRITABLE.get(0), RandomData.WRITABLE.get(1));
    private static final List<Column> ALL = Stream.concat(
                    Stream.of(RandomData.ID, RandomData.GENERATED), RandomData.WRITABLE.stream())
            .toList();

    private record Source(String alias, List<Column> columns) {}

    private record Ref(String sql, Column column) {}

    private final Random random;
    private final RandomData data;
    private int aliases;

    RandomQueries(Random random) {
        this.random = random;
        this.data = new RandomData(random);
    }

    String query() {
        aliases = 0;
        List<Source> sources = new ArrayList<>();
        String from = from(sources, List.of(), 2) + where(sources, List.of(), 2);
        String shown = ref(sources).sql;
        return switch (random.nextInt(11)) {
            case 9, 10 -> onlyTested();
            case 0 -> "select count(*)" + from;
            case 1 -> "select " + data.pick(sources).alias + from;
            case 2 -> "select " + shown + ", (select count(*)" + correlated(sources, 0) + ")" + from;
            case 3 -> "select " + shown + ", " + predicate(sources, 1) + from;
            case 4 ->
                "select partners(" + data.pick(sources).alias + ".id), partners("
                        + data.pick(KEYS.get(1).values()) + ")" + from;
            default -> "select " + shown + ", " + ref(sources).sql + from;
        };
    }

    /** Tests a few columns in several ways without showing it, so that only their results matter. */
    private String onlyTested() {
        List<Source> sources = new ArrayList<>();
        String from = from(sources, List.of(), 1);
        Source source = data.pick(sources);
        List<Source> narrow = List.of(new Source(source.alias, List.of(data.pick(source.columns))));
        return "select count(*)" + from + " where " + data.pick(List.of("", "not ")) + "(" + predicate(narrow, 1)
                + data.pick(List.of(" or ", " and ")) + test(random.nextBoolean() ? narrow : sources, "") + ")";
    }

    private String from(List<Source> sources, List<Source> outer, int depth) {
        return " from "
                + joins(sources, outer, depth, data.pick(depth == 2 ? List.of(0, 0, 1, 1, 1, 2) : List.of(0, 0, 0, 1)));
    }

    private String joins(List<Source> sources, List<Source> outer, int depth, int count) {
        if (count == 0) {
            return source(sources, outer, depth);
        }
        int onLeft = random.nextInt(count);
        List<Source> left = new ArrayList<>();
        List<Source> right = new ArrayList<>();
        String join = data.pick(JOINS);
        String first = joins(left, outer, depth, onLeft);
        boolean lateral = !join.startsWith("right") && !join.startsWith("full") && random.nextInt(4) == 0;
        String second = joins(right, lateral ? left : outer, depth, count - 1 - onLeft);
        sources.addAll(left);
        sources.addAll(right);
        if (count == 1 && random.nextInt(6) == 0) {
            String alias = "t" + aliases++;
            sources.removeAll(both(left, right));
            sources.add(new Source(alias, KEYS));
            return "(%s %s %s using (%s)) %s".formatted(first, join, second, "id, k, j", alias);
        }
        String on = equality(left, right);
        if (random.nextInt(3) == 0) {
            on += (random.nextInt(4) == 0 && !join.startsWith("full") ? " or " : " and ")
                    + predicate(both(left, right), depth - 1);
        }
        return "(" + first + " " + join + " " + second + " on " + on + ")";
    }

    private String source(List<Source> sources, List<Source> outer, int depth) {
        String alias = "t" + aliases++;
        if (depth <= 0 || random.nextInt(4) > 0) {
            sources.add(new Source(alias, ALL));
            return data.pick(TABLES) + " " + alias;
        }
        sources.add(new Source(alias, KEYS));
        return (outer.isEmpty() ? "(" : "lateral (") + keyed(outer, depth - 1) + ") " + alias + " (id, k, j)";
    }

    /** A query of three whole numbers. */
    private String keyed(List<Source> outer, int depth) {
        List<Source> sources = new ArrayList<>();
        String from = from(sources, outer, depth) + where(sources, outer, depth);
        String x = key(sources);
        String y = key(sources);
        String z = key(random.nextInt(5) == 0 ? both(sources, outer) : sources);

        String plain = "select " + x + ", " + y + ", " + z + from;
        return switch (random.nextInt(12)) {
            case 0 -> plain + " order by 2, 1, 3 " + data.pick(List.of("limit 2", "offset 1", "fetch first row only"));
            case 1 -> "select distinct " + x + ", " + y + ", " + z + from;
            case 2 -> "select distinct on (2) " + x + ", " + y + ", " + z + from + " order by 2, 1, 3";
            case 3 ->
                "select " + x + ", count(*), max(" + y + ")" + from + " group by " + x
                        + (random.nextBoolean() ? "" : " having count(*) > 1 or " + x + " = 2");
            case 4 -> "select " + x + ", " + y + ", count(*)" + from + " group by rollup (" + x + ", " + y + ")";
            case 5 -> "select " + x + ", " + y + ", rank() over (order by " + z + ")" + from;
            case 6, 7 ->
                "(" + plain + ") " + data.pick(List.of("union all", "union", "except", "intersect", "except all"))
                        + " (" + keyed(outer, 0) + ")";
            case 8 ->
                "with c (p, q, r) as (" + plain + ") select one.p, two.q, one.r from c one join c two on one.q = two.p";
            case 9 -> "with recursive c (p, q, r) as (" + plain + " union select c.p, c.q, c.r from c) select * from c";
            case 10 -> "select 1, count(*), min(" + y + ")" + from;
            default -> plain;
        };
    }

    private String where(List<Source> sources, List<Source> outer, int depth) {
        List<String> parts = new ArrayList<>();
        if (!outer.isEmpty() && random.nextInt(5) > 0) {
            parts.add(equality(sources, outer));
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            parts.add(predicate(random.nextInt(5) == 0 ? both(sources, outer) : sources, depth));
        }
        return parts.isEmpty() ? "" : " where " + String.join(" and ", parts);
    }

    private String correlated(List<Source> outer, int depth) {
        List<Source> sources = new ArrayList<>();
        return from(sources, outer, depth) + where(sources, outer, depth);
    }

    private String predicate(List<Source> sources, int depth) {
        String not = random.nextInt(3) == 0 ? " not" : "";
        return switch (depth <= 0 ? -1 : random.nextInt(16)) {
            case 0, 1 -> "(" + predicate(sources, depth - 1) + " or " + predicate(sources, depth - 1) + ")";
            case 2 ->
                "not (" + predicate(sources, depth - 1) + data.pick(List.of(" and ", " or "))
                        + predicate(sources, depth - 1) + ")";
            case 3 ->
                "(" + predicate(sources, depth - 1) + ") is" + not + data.pick(List.of(" true", " false", " unknown"));
            case 4 ->
                not + " exists (" + data.pick(List.of("select *", "select 1", "select count(*)"))
                        + correlated(sources, depth - 1) + ")";
            case 5, 6 -> {
                String test = data.pick(List.of(not + " in", " in", " = all", " < any", " = any"));
                String keys = "(select y from (" + keyed(random.nextBoolean() ? sources : List.of(), depth - 1)
                        + ") s (x, y)";
                yield key(sources) + test + keys + (random.nextBoolean() ? ")" : " where x < 4)");
            }
            case 7 -> key(sources) + " = (select y from (" + keyed(List.of(), 0) + ") s (x, y) order by y limit 1)";
            default -> test(sources, not);
        };
    }

    private String test(List<Source> sources, String not) {
        Ref ref = ref(sources);
        Ref other = ref(sources);
        String operator = " " + data.pick(OPERATORS) + " ";
        return switch (random.nextInt(14)) {
            case 0, 1 -> ref.sql + " is" + not + " null";
            case 2 -> ref.sql + not + " in (" + constant(ref) + ", " + constant(ref) + ")";
            case 3 ->
                ref.sql + not + " between " + (random.nextInt(4) == 0 ? "symmetric (" : "(") + constant(ref) + ") and ("
                        + constant(ref) + ")";
            case 4 -> ref.sql + " is" + not + " distinct from " + constant(ref);
            case 5 ->
                "(" + ref.sql + ", " + other.sql + ")" + operator + "(" + constant(ref) + ", " + constant(other) + ")";
            case 6 ->
                key(sources)
                        + operator
                        + data.pick(List.of("any", "all"))
                        + data.pick(List.of(
                                "('{1, \"3\"}')",
                                "('{}')",
                                "('{2,NULL}'::int2[])",
                                "(array[2, 4])",
                                "(array[1.5, 3]::int[])"));
            case 7 -> equality(sources, sources);
            case 8 -> constant(ref) + operator + ref.sql;
            case 9, 10 ->
                ref.column.family().equals("text") || ref.column.family().equals("language")
                        ? ref.sql + not + data.pick(List.of(" like ", " ilike ")) + data.pick(PATTERNS)
                        : ref.column.family().equals("boolean") ? not + " " + ref.sql : ref.sql + " = " + constant(ref);
            default -> ref.sql + operator + constant(ref);
        };
    }

    private String equality(List<Source> left, List<Source> right) {
        Ref ref = ref(left);
        Source source = data.pick(right);
        List<Column> alike = source.columns.stream()
                .filter(column -> column.family().equals(ref.column.family()))
                .toList();
        return alike.isEmpty() || random.nextBoolean()
                ? key(left) + " = " + key(right)
                : ref.sql + " = " + source.alias + "." + data.pick(alike).name();
    }

    private Ref ref(List<Source> sources) {
        Source source = data.pick(sources);
        Column column = data.pick(random.nextInt(3) == 0 ? KEYS : source.columns);
        return new Ref(source.alias + "." + column.name(), column);
    }

    private String key(List<Source> sources) {
        return data.pick(sources).alias + "." + data.pick(KEYS).name();
    }

    private String constant(Ref ref) {
        int kind = random.nextInt(20);
        return kind == 0 ? "null" : data.pick(kind < 8 ? ref.column.constants() : ref.column.values());
    }

    private static List<Source> both(List<Source> first, List<Source> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
