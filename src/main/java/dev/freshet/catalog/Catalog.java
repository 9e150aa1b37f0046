package dev.freshet.catalog;

import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The database's definitions at one moment, system schemas included.
 *
 * @param version grows with every reload that found a difference
 * @param functions every overload under its name
 * @param operators those outside {@code pg_catalog}, by symbol
 */
public record Catalog(
        long version,
        String database,
        int serverMajor,
        Set<String> schemas,
        Map<QualifiedName, Relation> relations,
        Map<QualifiedName, List<Routine>> functions,
        Map<String, List<Operator>> operators,
        Map<Long, DataType> types,
        Map<String, Role> roles) {

    /** Whether the two differ in nothing but their versions. */
    public boolean describesTheSameAs(Catalog other) {
        return other.equals(new Catalog(
                other.version, database, serverMajor, schemas, relations, functions, operators, types, roles));
    }

    /**
     * A type.
     *
     * @param underlying a domain's base type, an array's element type, or 0
     * @param labels an enum's labels, in their order
     * @param extension the extension that it belongs to
     */
    public record DataType(
            long oid,
            QualifiedName name,
            DataType.Kind kind,
            long underlying,
            List<String> labels,
            @Nullable String extension) {
        public enum Kind {
            BASE,
            DOMAIN,
            ENUM,
            ARRAY,
            COMPOSITE,
            OTHER
        }
    }

    /**
     * A function, aggregate or procedure.
     *
     * @param body the source of one written in SQL or PL/pgSQL
     * @param changesContext whether it is SECURITY DEFINER or has SET clauses
     * @param extension the extension that it belongs to
     */
    public record Routine(
            QualifiedName name,
            Routine.Kind kind,
            Volatility volatility,
            String language,
            List<Long> argumentTypes,
            List<String> argumentNames,
            boolean returnsSet,
            @Nullable String body,
            boolean changesContext,
            @Nullable String extension) {
        public Routine withBody(@Nullable String text) {
            return new Routine(
                    name,
                    kind,
                    volatility,
                    language,
                    argumentTypes,
                    argumentNames,
                    returnsSet,
                    text,
                    changesContext,
                    extension);
        }

        public enum Kind {
            FUNCTION,
            AGGREGATE,
            WINDOW,
            PROCEDURE
        }

        public enum Volatility {
            IMMUTABLE,
            STABLE,
            VOLATILE
        }
    }

    /** An operator; a prefix one has 0 as its left type. */
    public record Operator(QualifiedName name, long leftType, long rightType, Routine function) {}

    /**
     * A role.
     *
     * @param usableSchemas where it has USAGE: its search path skips the others
     * @param settings what its new connections start with, for {@code search_path}, {@code role} and
     *     {@code default_transaction_isolation}; a setting that cannot be known is left out
     */
    public record Role(
            String name, boolean bypassesRowSecurity, Set<String> usableSchemas, Map<String, String> settings) {}
}
