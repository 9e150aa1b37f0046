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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What the system catalogs say of each object, by its id, so that one can be read again without the rest. */
record CatalogRows(
        Map<Long, RelationRow> relations,
        Map<Long, FunctionRow> functions,
        Map<Long, DataType> types,
        Map<Long, Set<Use>> uses) {
    private static final CatalogRows NONE = new CatalogRows(Map.of(), Map.of(), Map.of(), Map.of());

    record RelationRow(
            QualifiedName name,
            Relation.Kind kind,
            List<Column> columns,
            List<String> primaryKey,
            List<Long> children,
            boolean rowSecurity,
            List<Long> policies) {}

    /**
     * A function.
     *
     * @param parsed whether its body is stored as a tree, and has yet to be printed
     */
    record FunctionRow(Routine routine, boolean parsed) {}

    /** The meaning of {@code dependent} rests on that of {@code used}. */
    record Use(QualifiedName used, QualifiedName dependent) {}

    static CatalogRows read(Connection connection) throws SQLException {
        List<Long> all = Sql.list(connection, Sql.file("catalog/object-ids"), row -> row.getLong("oid"));
        return NONE.reread(connection, Set.copyOf(all));
    }

    /** These rows, with those of some objects replaced, added or removed. */
    CatalogRows reread(Connection connection, Set<Long> oids) throws SQLException {
        if (oids.isEmpty()) {
            return this;
        }
        String wanted = Sql.array(oids);
        ListMultimap<Long, Column> columns = ArrayListMultimap.create();
        rows(connection, "columns", wanted, CatalogRows::column)
                .forEach(column -> columns.put(column.getKey(), column.getValue()));
        Map<Long, Set<Use>> freshUses = rows(connection, "dependencies", wanted, CatalogRows::use).stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toUnmodifiableSet())));
        return new CatalogRows(
                replaced(relations, oids, rows(connection, "relations", wanted, row -> relation(row, columns::get))),
                replaced(functions, oids, rows(connection, "functions", wanted, CatalogRows::function)),
                replaced(types, oids, rows(connection, "types", wanted, CatalogRows::type)),
                replaced(uses, oids, freshUses.entrySet()));
    }

    /** A temporary table may inherit too, but only its own connection reads it. */
    List<QualifiedName> children(RelationRow parent) {
        return parent.children().stream()
                .filter(relations::containsKey)
                .map(relations::get)
                .map(RelationRow::name)
                .toList();
    }

    private static <T> List<Map.Entry<Long, T>> rows(
            Connection connection, String file, String wanted, Sql.RowReader<T> reader) throws SQLException {
        return Sql.list(
                connection,
                Sql.file("catalog/" + file),
                row -> Map.entry(row.getLong("oid"), reader.read(row)),
                wanted);
    }

    private static <T> Map<Long, T> replaced(Map<Long, T> earlier, Set<Long> oids, Iterable<Map.Entry<Long, T>> fresh) {
        Map<Long, T> rows = new HashMap<>(earlier);
        oids.forEach(rows::remove);
        fresh.forEach(row -> rows.put(row.getKey(), row.getValue()));
        return rows;
    }

    private static RelationRow relation(ResultSet row, Function<Long, List<Column>> columns) throws SQLException {
        return new RelationRow(
                Sql.name(row),
                Relation.Kind.valueOf(row.getString("kind")),
                List.copyOf(columns.apply(row.getLong("oid"))),
                Sql.strings(row, "primary_key"),
                Sql.longs(row, "children"),
                row.getBoolean("row_security"),
                Sql.longs(row, "policies"));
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

    private static FunctionRow function(ResultSet row) throws SQLException {
        Routine routine = new Routine(
                Sql.name(row),
                Routine.Kind.valueOf(row.getString("kind")),
                Routine.Volatility.valueOf(row.getString("volatility")),
                row.getString("language"),
                Sql.longs(row, "argument_types"),
                Sql.strings(row, "argument_names"),
                row.getBoolean("returns_set"),
                row.getString("source"),
                row.getBoolean("changes_context"),
                row.getString("extension"));
        return new FunctionRow(routine, row.getBoolean("parsed"));
    }

    private static Use use(ResultSet row) throws SQLException {
        return new Use(new QualifiedName(row.getString("used_schema"), row.getString("used_name")), Sql.name(row));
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
