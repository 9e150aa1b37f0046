package dev.freshet.footprint.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Anything that yields rows. */
public sealed interface Select {
    record With(boolean recursive, List<Common> tables, Select body) implements Select {}

    /** One table of a WITH. */
    record Common(String name, List<String> columns, Select query) {}

    /** A query with its ORDER BY, and the expressions of its LIMIT and OFFSET. */
    record Ordered(Select body, List<Expr> order, List<Expr> limits, boolean skipsLocked) implements Select {}

    /** UNION, INTERSECT or EXCEPT; only UNION ALL does not compare its rows. */
    record Combined(Select left, Select right, boolean comparesRows) implements Select {}

    record Values(List<Expr> cells, int width) implements Select {}

    /**
     * One SELECT.
     *
     * @param windows the expressions of its WINDOW clause
     */
    record Block(
            boolean distinct,
            List<Expr> distinctOn,
            List<Item> items,
            List<From> from,
            @Nullable Expr where,
            Grouping grouping,
            List<Expr> windows)
            implements Select {}

    /**
     * GROUP BY and HAVING.
     *
     * @param sets whether it has ROLLUP, CUBE or GROUPING SETS
     */
    record Grouping(List<Expr> keys, boolean sets, @Nullable Expr having) {
        public static final Grouping NONE = new Grouping(List.of(), false, null);
    }

    record Item(Expr value, @Nullable String alias) {}

    /** INSERT, UPDATE or DELETE, with every expression of its SET, WHERE and ON CONFLICT. */
    record Write(
            From.Table target, @Nullable Select source, List<From> from, List<Expr> expressions, List<Item> returning)
            implements Select {}
}
