package dev.freshet.catalog;

import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A table, view or the like.
 *
 * @param children its direct partitions or inheriting tables
 * @param definition a view's query, with every name outside {@code pg_catalog} qualified
 * @param policies the USING expressions that apply to reads, qualified likewise; empty without row security
 * @param followed whether every change to its own rows is announced: by the feed for a table, by a
 *     refresh for a materialized view
 */
public record Relation(
        QualifiedName name,
        Kind kind,
        List<Column> columns,
        List<String> primaryKey,
        List<QualifiedName> children,
        @Nullable String definition,
        boolean rowSecurity,
        List<String> policies,
        boolean followed) {

    public enum Kind {
        TABLE,
        PARTITIONED,
        VIEW,
        MATERIALIZED_VIEW,
        SEQUENCE,
        FOREIGN,
        UNLOGGED
    }

    /**
     * A column.
     *
     * @param typeModifier {@code atttypmod}
     * @param generatedFrom the columns that a generated column is computed from; null for any other
     */
    public record Column(
            String name,
            long type,
            int typeModifier,
            boolean notNull,
            Collation collation,
            @Nullable Set<String> generatedFrom) {}

    /** What a collation lets Freshet decide for itself. */
    public enum Collation {
        /** The type has none. */
        NONE,
        /** Equality and order are those of the UTF-8 bytes. */
        BYTEWISE,
        /** Equality is that of the bytes; the order is a language's. */
        DETERMINISTIC,
        /** Different strings may be equal. */
        NONDETERMINISTIC
    }
}
