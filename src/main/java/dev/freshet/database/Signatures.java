package dev.freshet.database;

import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A hash for each thing in the catalog, which differs whenever its meaning may. It covers what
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
        /** No page by itself, but the description of any object. */
        CATALOG,
        /** Nothing by itself. */
        PROMPT
    }

    /**
     * One signature.
     *
     * @param oids those of an object, and of the types that come and go with it
     */
    record Entry(Fingerprint part, Scope scope, QualifiedName name, List<Long> oids, long hash) {}

    /** The sum of many signatures, worked out by the server so that an idle poll moves one row. */
    enum Fingerprint {
        ROLES("catalog/role-signatures"),
        OBJECTS("catalog/object-signatures");

        private final String file;

        Fingerprint(String file) {
            this.file = file;
        }

        /** The sum's low 64 bits. */
        long read(Connection connection) throws SQLException {
            return Sql.one(
                    connection,
                    "select sum(hash) from (" + query() + ") hashed",
                    row -> row.getBigDecimal(1).longValue());
        }

        private String query() {
            return "select scope, key, schema, name, oids,"
                    + " hashtextextended(concat_ws('|', key, schema, name, signature), 0) as hash"
                    + " from (" + Sql.file(file) + ") s";
        }
    }

    static Signatures read(Connection connection) throws SQLException {
        Map<String, Entry> entries = new HashMap<>();
        for (Fingerprint part : Fingerprint.values()) {
            Sql.list(connection, part.query(), row -> Map.entry(row.getString("key"), entry(part, row)))
                    .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
        }
        return new Signatures(entries);
    }

    private static Entry entry(Fingerprint part, ResultSet row) throws SQLException {
        return new Entry(
                part,
                Scope.valueOf(row.getString("scope")),
                Sql.name(row),
                Sql.longs(row, "oids"),
                row.getLong("hash"));
    }

    /** What {@link Fingerprint#read} gives for as long as these signatures hold. */
    long fingerprint(Fingerprint part) {
        return entries.values().stream()
                .filter(entry -> entry.part() == part)
                .mapToLong(Entry::hash)
                .sum();
    }

    /** The old and new names of the objects that were made, changed or dropped. */
    Set<QualifiedName> changedSince(Signatures earlier) {
        return differing(earlier, Scope.OBJECT).map(Entry::name).collect(Collectors.toCollection(HashSet::new));
    }

    /** The ids of the objects that have one of these names. */
    Set<Long> oids(Set<QualifiedName> names) {
        return entries.values().stream()
                .filter(entry -> names.contains(entry.name()))
                .flatMap(entry -> entry.oids().stream())
                .collect(Collectors.toSet());
    }

    /** Whether an object may have to be read again although its own signature is as it was. */
    boolean outdateAllOf(Signatures earlier) {
        return sweepingChangeSince(earlier).isPresent()
                || differing(earlier, Scope.CATALOG).findAny().isPresent();
    }

    private Stream<Entry> differing(Signatures earlier, Scope scope) {
        return Stream.concat(missingFrom(earlier, scope), earlier.missingFrom(this, scope));
    }

    private Stream<Entry> missingFrom(Signatures other, Scope scope) {
        return entries.entrySet().stream()
                .filter(keyed -> keyed.getValue().scope() == scope
                        && !keyed.getValue().equals(other.entries.get(keyed.getKey())))
                .map(Map.Entry::getValue);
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
                || schema.equals("information_schema")
                || entries.values().stream()
                        .anyMatch(entry -> entry.scope() == Scope.OBJECT
                                && entry.name().schema().equals(schema));
    }
}
