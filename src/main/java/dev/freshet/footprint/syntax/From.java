package dev.freshet.footprint.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An item of a FROM clause. */
public sealed interface From {
    record Alias(@Nullable String name, List<String> columns) {
        public static final Alias NONE = new Alias(null, List.of());
    }

    record Table(List<String> name, boolean only, boolean sampled, Alias alias) implements From {}

    record Derived(Select query, boolean lateral, Alias alias) implements From {}

    /** A function, or ROWS FROM several. */
    record Functions(List<Expr> calls, Alias alias) implements From {}

    /** A join in brackets with a name of its own. */
    record Renamed(From join, Alias alias) implements From {}

    /** A LEFT JOIN keeps the left side's unmatched rows, a RIGHT JOIN the right's, a FULL JOIN both. */
    record Join(
            From left,
            From right,
            boolean keepsLeft,
            boolean keepsRight,
            boolean natural,
            List<String> using,
            @Nullable String usingAlias,
            @Nullable Expr on)
            implements From {}
}
