package dev.freshet.database;

import com.google.common.collect.Sets;
import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.Operator;
import dev.freshet.catalog.Catalog.Role;
import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.catalog.Relation;
import dev.freshet.database.CatalogRows.RelationRow;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link Catalog} in one snapshot. A locked table holds it up for milliseconds at most.
 *
 * <p>A reload gives what a first load would. It compares {@link Signatures}, and reads again only the
 * objects that differ and those that rest on them. It does not go by the names in DDL messages: a
 * snapshot also shows later commits, and those that no trigger announces. Schemas, roles, operators
 * and what the publication covers are read whole each time.
 */
public final class CatalogLoader {
    private static final Set<String> ROLE_SETTINGS = Set.of("search_path", "role", "default_transaction_isolation");

    /** Stands for a policy that could not be printed. It is not SQL, so nothing can be concluded from it. */
    private static final String UNREADABLE_POLICY = "(unreadable policy";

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
            CatalogRows rows,
            Dependencies dependencies,
            Map<Definitions.Key, String> texts,
            boolean complete) {}

    /** Loads everything afresh. The connection must not be inside a transaction. */
    public static Catalog load(Connection connection, long version) throws SQLException {
        return snapshot(connection, version, null).catalog();
    }

    /** If the catalog is as it was, it is the earlier instance, so that what was worked out from it is kept. */
    static Snapshot snapshot(Connection connection, long version, @Nullable Snapshot earlier) throws SQLException {
        Map<String, String> defaults = Sql.inSnapshot(connection, () -> serverDefaults(connection));
        return Sql.inSnapshot(connection, () -> {
            ServerFacts server = ServerFacts.read(connection);
            Signatures signatures = Signatures.read(connection);

            CatalogRows rows;
            Dependencies dependencies;
            Definitions definitions;
            if (earlier == null || signatures.outdateAllOf(earlier.signatures())) {
                rows = CatalogRows.read(connection);
                dependencies = Dependencies.of(rows);
                definitions = new Definitions(connection, Map.of(), Set.of());
            } else {
                // The earlier dependencies are enough: an object that has gained one has changed itself.
                Set<QualifiedName> outdated =
                        earlier.dependencies().spread(signatures.changedSince(earlier.signatures()));
                rows = earlier.rows()
                        .reread(connection, Sets.union(earlier.signatures().oids(outdated), signatures.oids(outdated)));
                dependencies = outdated.isEmpty() ? earlier.dependencies() : Dependencies.of(rows);
                definitions = new Definitions(connection, earlier.texts(), outdated);
            }
            Catalog catalog = assemble(connection, version, server, rows, definitions, defaults);
            return new Snapshot(
                    earlier != null && catalog.describesTheSameAs(earlier.catalog()) ? earlier.catalog() : catalog,
                    server,
                    signatures,
                    rows,
                    dependencies,
                    definitions.texts(),
                    definitions.complete());
        });
    }

    private static Catalog assemble(
            Connection connection,
            long version,
            ServerFacts server,
            CatalogRows rows,
            Definitions definitions,
            Map<String, String> defaults)
            throws SQLException {
        Map<Long, Routine> routines = routines(rows, definitions);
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
                relations(rows, followed(connection, server), definitions),
                grouped(routines.values().stream(), Routine::name),
                grouped(
                        operators(connection, routines),
                        operator -> operator.name().name()),
                Collections.unmodifiableMap(rows.types()),
                Collections.unmodifiableMap(roles.stream().collect(Collectors.toMap(Role::name, role -> role))));
    }

    private static Set<Long> followed(Connection connection, ServerFacts server) throws SQLException {
        boolean filters = server.major() >= 15;
        String query = Sql.file("catalog/followed")
                .replace(":unfiltered", filters ? "prqual is null and prattrs is null" : "true")
                .replace(
                        ":published_schemas",
                        filters ? "select pnpubid, pnnspid from pg_publication_namespace" : "select 0::oid, 0::oid");
        return new HashSet<>(Sql.list(connection, query, row -> row.getLong("oid"), server.announcesDdl()));
    }

    private static Map<QualifiedName, Relation> relations(CatalogRows rows, Set<Long> followed, Definitions definitions)
            throws SQLException {
        Map<QualifiedName, Relation> relations = new HashMap<>();
        for (var entry : rows.relations().entrySet()) {
            long oid = entry.getKey();
            RelationRow row = entry.getValue();
            List<String> policies = new ArrayList<>();
            for (long policy : row.policies()) {
                policies.add(Objects.requireNonNullElse(
                        definitions.of(Definitions.Kind.POLICY, policy, row.name()), UNREADABLE_POLICY));
            }
            relations.put(
                    row.name(),
                    new Relation(
                            row.name(),
                            row.kind(),
                            row.columns(),
                            row.primaryKey(),
                            rows.children(row),
                            row.kind() == Relation.Kind.VIEW
                                    ? definitions.of(Definitions.Kind.VIEW, oid, row.name())
                                    : null,
                            row.rowSecurity(),
                            List.copyOf(policies),
                            followed.contains(oid) && !policies.contains(UNREADABLE_POLICY)));
        }
        return Collections.unmodifiableMap(relations);
    }

    /** In the order of their ids, so that overloads come in the same order whenever each was read. */
    private static Map<Long, Routine> routines(CatalogRows rows, Definitions definitions) throws SQLException {
        Map<Long, Routine> routines = new TreeMap<>();
        for (var entry : rows.functions().entrySet()) {
            Routine routine = entry.getValue().routine();
            routines.put(
                    entry.getKey(),
                    entry.getValue().parsed()
                            ? routine.withBody(
                                    definitions.of(Definitions.Kind.FUNCTION, entry.getKey(), routine.name()))
                            : routine);
        }
        return routines;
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
