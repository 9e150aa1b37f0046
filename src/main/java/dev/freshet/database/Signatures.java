package dev.freshet.database;

import com.google.common.collect.Sets;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A short text for each thing in the catalog, which differs whenever its meaning may. It covers what
 * {@link Catalog} leaves out, such as grants, rewrites and the bodies of procedural functions.
 */
record Signatures(Map<String, Signatures.Entry> entries) {
    /** What a change to an entry can reach. */
    enum Scope {
        /** The pages that depend on the object's name. */
        OBJECT,
        /** Any page, unless the schema is empty. */
        SCHEMA,
        /** Any page. */
        DATABASE,
        /** Nothing by itself. */
        PROMPT
    }

    record Entry(Scope scope, QualifiedName name, String signature) {}

    /** One hash of many signatures, worked out by the server so that an idle poll moves one row. */
    enum Fingerprint {
        ROLES("catalog/role-signatures"),
        OBJECTS("catalog/object-signatures");

        private final String file;

        Fingerprint(String file) {
            this.file = file;
        }

        String read(Connection connection) throws SQLException {
            String query = "select concat(sum(hashtextextended(s::text, 0))) from (" + Sql.file(file) + ") s";
            return Sql.one(connection, query, row -> row.getString(1));
        }
    }

    static Signatures read(Connection connection) throws SQLException {
        Map<String, Entry> entries = new HashMap<>();
        for (Fingerprint part : Fingerprint.values()) {
            Sql.list(
                            connection,
                            Sql.file(part.file),
                            row -> Map.entry(
                                    row.getString("key"),
                                    new Entry(
                                            Scope.valueOf(row.getString("scope")),
                                            Sql.name(row),
                                            row.getString("signature"))))
                    .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
        }
        return new Signatures(entries);
    }

    /** The old and new names of the objects that were made, changed or dropped. */
    Set<QualifiedName> changedSince(Signatures earlier) {
        Set<QualifiedName> names = new HashSet<>();
        for (var differing : Sets.symmetricDifference(entries.entrySet(), earlier.entries.entrySet())) {
            if (differing.getValue().scope() == Scope.OBJECT) {
                names.add(differing.getValue().name());
            }
        }
        return names;
    }

    /** A change that could alter any answer, if there was one. A new or dropped role or schema cannot. */
    Optional<String> sweepingChangeSince(Signatures earlier) {
        for (var keyed : earlier.entries.entrySet()) {
            Entry before = keyed.getValue();
            Entry after = entries.get(keyed.getKey());
            if (after == null || after.equals(before)) {
                continue;
            }
            if (before.scope() == Scope.DATABASE) {
                return Optional.of(before.name().name() + " changed");
            }
            if (before.scope() == Scope.SCHEMA
                    && (earlier.holdsObjects(before.name().schema())
                            || holdsObjects(after.name().schema()))) {
                return Optional.of("the schema " + before.name().schema() + " changed");
            }
        }
        return Optional.empty();
    }

    private boolean holdsObjects(String schema) {
        return schema.equals("pg_catalog")
                || entries.values().stream()
                        .anyMatch(entry -> entry.scope() == Scope.OBJECT
                                && entry.name().schema().equals(schema));
    }
}
