package dev.freshet.database;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.catalog.Relation;
import dev.freshet.catalog.Relation.Column;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The relations, functions and types in one range of object ids. */
record CatalogPart(List<Relation> relations, Map<Long, Routine> functions, List<DataType> types) {
    /** Stands for a policy that could not be printed. It is not SQL, so nothing can be concluded from it. */
    private static final String UNREADABLE_POLICY = "(unreadable policy";

    enum Range {
        /** What initdb made. */
        BUILT_IN(0, 16_383),
        USERS(16_384, 0xFFFF_FFFFL);

        private final long first;
        private final long last;

        Range(long first, long last) {
            this.first = first;
            this.last = last;
        }
    }

    private record RelationRow(
            long oid,
            QualifiedName name,
            Relation.Kind kind,
            List<String> primaryKey,
            List<Long> children,
            boolean rowSecurity,
            List<Long> policies,
            boolean followed) {}

    static CatalogPart read(Connection connection, Range range, ServerFacts server, Definitions definitions)
            throws SQLException {
        Map<Long, Routine> functions = new LinkedHashMap<>();
        Sql.list(
                        connection,
                        Sql.file("catalog/functions"),
                        row -> Map.entry(row.getLong("oid"), routine(row, definitions)),
                        range.first,
                        range.last)
                .forEach(entry -> functions.put(entry.getKey(), entry.getValue()));
        return new CatalogPart(
                relations(connection, range, server, definitions),
                functions,
                Sql.list(connection, Sql.file("catalog/types"), CatalogPart::type, range.first, range.last));
    }

    private static List<Relation> relations(
            Connection connection, Range range, ServerFacts server, Definitions definitions) throws SQLException {
        ListMultimap<Long, Column> columns = ArrayListMultimap.create();
        Sql.list(
                        connection,
                        Sql.file("catalog/columns"),
                        row -> Map.entry(row.getLong("relation"), column(row)),
                        range.first,
                        range.last)
                .forEach(entry -> columns.put(entry.getKey(), entry.getValue()));

        String query = Sql.file("catalog/relations")
                .replace(
                        ":published_schemas",
                        server.major() >= 15
                                ? "select pnpubid, pnnspid from pg_publication_namespace"
                                : "select 0::oid, 0::oid");
        List<RelationRow> rows =
                Sql.list(connection, query, CatalogPart::relationRow, server.announcesDdl(), range.first, range.last);
        Map<Long, QualifiedName> names = rows.stream().collect(Collectors.toMap(RelationRow::oid, RelationRow::name));

        List<Relation> relations = new ArrayList<>();
        for (RelationRow row : rows) {
            List<String> policies = new ArrayList<>();
            for (long policy : row.policies()) {
                policies.add(Objects.requireNonNullElse(
                        definitions.of(Definitions.Kind.POLICY, policy, row.name()), UNREADABLE_POLICY));
            }
            relations.add(new Relation(
                    row.name(),
                    row.kind(),
                    List.copyOf(columns.get(row.oid())),
                    row.primaryKey(),
                    // A temporary table may inherit too, but only its own connection reads it.
                    row.children().stream()
                            .filter(names::containsKey)
                            .map(names::get)
                            .toList(),
                    row.kind() == Relation.Kind.VIEW
                            ? definitions.of(Definitions.Kind.VIEW, row.oid(), row.name())
                            : null,
                    row.rowSecurity(),
                    List.copyOf(policies),
                    row.followed() && !policies.contains(UNREADABLE_POLICY)));
        }
        return relations;
    }

    private static RelationRow relationRow(ResultSet row) throws SQLException {
        return new RelationRow(
                row.getLong("oid"),
                Sql.name(row),
                Relation.Kind.valueOf(row.getString("kind")),
                Sql.strings(row, "primary_key"),
                Sql.longs(row, "children"),
                row.getBoolean("row_security"),
                Sql.longs(row, "policies"),
                row.getBoolean("followed"));
    }

    private static Column column(ResultSet row) throws SQLException {
        return new Column(
                row.getString("name"),
                row.getLong("type"),
                row.getInt("type_modifier"),
                row.getBoolean("not_null"),
                Relation.Collation.valueOf(row.getString("collation")),
                row.getArray("generated_from") == null ? null : Set.copyOf(Sql.strings(row, "generated_from")));
    }

    private static Routine routine(ResultSet row, Definitions definitions) throws SQLException {
        QualifiedName name = Sql.name(row);
        return new Routine(
                name,
                Routine.Kind.valueOf(row.getString("kind")),
                Routine.Volatility.valueOf(row.getString("volatility")),
                row.getString("language"),
                Sql.longs(row, "argument_types"),
                Sql.strings(row, "argument_names"),
                row.getBoolean("returns_set"),
                row.getBoolean("parsed")
                        ? definitions.of(Definitions.Kind.FUNCTION, row.getLong("oid"), name)
                        : row.getString("source"),
                row.getBoolean("changes_context"),
                row.getString("extension"));
    }

    private static DataType type(ResultSet row) throws SQLException {
        return new DataType(
                row.getLong("oid"),
                Sql.name(row),
                DataType.Kind.valueOf(row.getString("kind")),
                row.getLong("underlying"),
                Sql.strings(row, "labels"),
                row.getString("extension"));
    }
}
