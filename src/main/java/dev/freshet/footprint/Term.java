package dev.freshet.footprint;

import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.value.Constant;
import dev.freshet.footprint.value.Domain;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is known of an expression's value. */
sealed interface Term {
    Term OPAQUE = new Opaque();

    record Opaque() implements Term {}

    /**
     * A column of a scan, or null where an outer join found no row.
     *
     * @param type its type, with domains taken off
     */
    record Var(
            Scan scan,
            Relation.Column column,
            DataType type,
            @Nullable Domain domain) implements Term {
        void use() {
            scan.used.add(column.name());
        }
    }

    /**
     * A value that is the same for every row.
     *
     * @param source the bare literal or placeholder of the statement that it is, if it is one
     */
    record Fixed(
            Function<Bindings, Constant> value, @Nullable Expr source) implements Term {}

    /** An array of constants, whose function gives null when they cannot be told. */
    record Listed(Function<Bindings, @Nullable List<Constant>> values) implements Term {}

    record Tuple(List<Term> fields) implements Term {}
}
