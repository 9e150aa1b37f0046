package dev.freshet.database;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Catalog.Operator;
import dev.freshet.catalog.Catalog.Role;
import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.catalog.Relation;
import dev.freshet.database.Signatures.Fingerprint;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Catalog} in one snapshot. A locked table holds it up for milliseconds at most. */
public final class CatalogLoader {
    private static final Set<String> ROLE_SETTINGS = Set.of("search_path", "role", "default_transaction_isolation");

    private CatalogLoader() {}

    /**
     * A catalog, with what the next load compares and reuses.
     *
     * @param complete false if a definition was left out because its tables were locked
     */
    record Snapshot(
            Catalog catalog,
            ServerFacts server,
            Signatures signatures,
            Map<Fingerprint, String> fingerprints,
            Dependencies dependencies,
            CatalogPart builtIn,
            Map<Definitions.Key, String> texts,
            boolean complete) {}

    /** Loads everything afresh. The connection must not be inside a transaction. */
    public static Catalog load(Connection connection, long version) throws SQLException {
        return snapshot(connection, version, null).catalog();
    }

    static Snapshot snapshot(Connection connection, long version, @Nullable Snapshot earlier) throws SQLException {
        Map<String, String> defaults = Sql.inSnapshot(connection, () -> serverDefaults(connection));
        return Sql.inSnapshot(connection, () -> {
            ServerFacts server = ServerFacts.read(connection);
            Signatures signatures = Signatures.read(connection);
            Dependencies dependencies = Dependencies.read(connection);
            Map<Fingerprint, String> fingerprints = Map.of(
                    Fingerprint.ROLES, Fingerprint.ROLES.read(connection),
                    Fingerprint.OBJECTS, Fingerprint.OBJECTS.read(connection));

            Definitions definitions;
            CatalogPart builtIn;
            if (earlier == null
                    || signatures.sweepingChangeSince(earlier.signatures()).isPresent()) {
                definitions = new Definitions(connection, Map.of(), Set.of());
                builtIn = CatalogPart.read(connection, CatalogPart.Range.BUILT_IN, server, definitions);
            } else {
                Set<QualifiedName> changed = dependencies.spread(signatures.changedSince(earlier.signatures()));
                definitions = new Definitions(connection, earlier.texts(), changed);
                builtIn = earlier.builtIn();
            }
            List<CatalogPart> parts =
                    List.of(builtIn, CatalogPart.read(connection, CatalogPart.Range.USERS, server, definitions));
            Catalog catalog = assemble(connection, version, server, parts, defaults);
            return new Snapshot(
                    catalog,
                    server,
                    signatures,
                    fingerprints,
                    dependencies,
                    builtIn,
                    definitions.texts(),
                    definitions.complete());
        });
    }

    private static Catalog assemble(
            Connection connection,
            long version,
            ServerFacts server,
            List<CatalogPart> parts,
            Map<String, String> defaults)
            throws SQLException {
        Map<QualifiedName, Relation> relations = new HashMap<>();
        Map<Long, Routine> routines = new LinkedHashMap<>();
        Map<Long, DataType> types = new HashMap<>();
        for (CatalogPart part : parts) {
            part.relations().forEach(relation -> relations.put(relation.name(), relation));
            part.types().forEach(type -> types.put(type.oid(), type));
            routines.putAll(part.functions());
        }
        List<String> schemas = Sql.list(
                connection,
                "select nspname from pg_namespace where nspname !~ '^pg_(toast|temp)'",
                row -> row.getString(1));
        List<Role> roles = Sql.list(connection, Sql.file("catalog/roles"), row -> role(row, defaults));
        return new Catalog(
                version,
                server.database(),
                server.major(),
                Set.copyOf(schemas),
                Collections.unmodifiableMap(relations),
                grouped(routines.values().stream(), Routine::name),
                grouped(
                        operators(connection, routines),
                        operator -> operator.name().name()),
                Collections.unmodifiableMap(types),
                Collections.unmodifiableMap(roles.stream().collect(Collectors.toMap(Role::name, role -> role))));
    }

    private static <K, V> Map<K, List<V>> grouped(Stream<V> values, Function<V, K> key) {
        return Collections.unmodifiableMap(values.collect(Collectors.groupingBy(key, Collectors.toUnmodifiableList())));
    }

    /** An operator that is only a placeholder has no function yet, and cannot be used. */
    private static Stream<Operator> operators(Connection connection, Map<Long, Routine> routines) throws SQLException {
        Sql.RowReader<Optional<Operator>> reader = row -> {
            Routine function = routines.get(row.getLong("function"));
            return function == null
                    ? Optional.empty()
                    : Optional.of(
                            new Operator(Sql.name(row), row.getLong("left_type"), row.getLong("right_type"), function));
        };
        return Sql.list(connection, Sql.file("catalog/operators"), reader).stream()
                .flatMap(Optional::stream);
    }

    private static Role role(ResultSet row, Map<String, String> defaults) throws SQLException {
        Map<String, String> settings = new HashMap<>(defaults);
        for (String setting : Sql.strings(row, "settings")) {
            String[] sides = setting.split("=", 2);
            if (ROLE_SETTINGS.contains(sides[0])) {
                settings.put(sides[0], sides[1]);
            }
        }
        return new Role(
                row.getString("name"),
                row.getBoolean("bypasses_row_security"),
                Set.copyOf(Sql.strings(row, "usable_schemas")),
                Map.copyOf(settings));
    }

    /** The server's own values. One that this connection's role or URL overrides is hidden from it, and so left out. */
    private static Map<String, String> serverDefaults(Connection connection) throws SQLException {
        Map<String, String> defaults = new HashMap<>(Map.of("role", "none"));
        Sql.execute(connection, "set local search_path to default; set local default_transaction_isolation to default");
        Sql.list(connection, """
                        select name, setting from pg_catalog.pg_settings
                        where name in ('search_path', 'default_transaction_isolation')
                          and source in ('default', 'environment variable', 'configuration file', 'command line')""", row -> Map.entry(row.getString(1), row.getString(2)))
                .forEach(entry -> defaults.put(entry.getKey(), entry.getValue()));
        return defaults;
    }
}
