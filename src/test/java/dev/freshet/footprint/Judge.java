package dev.freshet.footprint;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Relation;
import dev.freshet.database.CatalogLoader;
import dev.freshet.database.Preparer;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A prepared database that says what a write changed, as the change feed would, and runs probes. */
final class Judge implements AutoCloseable {
    private static final Change.Commit COMMIT = new Change.Commit(1, Instant.EPOCH);

    private final TestDatabase database = new TestDatabase();
    private final Connection site;
    private final Connection prober;
    private final Catalog catalog;
    private final String everyRow;
    private final Map<String, List<List<Cell>>> probeAnswers = new HashMap<>();
    private final Map<QualifiedName, List<QualifiedName>> parents = new HashMap<>();
    private Map<RowId, Row> stored;

    /** Every table of the schema has an {@code id} that is unique within it. */
    Judge(String schema) throws SQLException {
        database.commit(schema);
        new Preparer(database).apply();
        site = connect(
                "set jit = off; set enable_hashjoin = off; set enable_hashagg = off; set enable_memoize = off;"
                        + " set enable_indexscan = off; set enable_bitmapscan = off; set max_parallel_workers_per_gather = 0; set synchronous_commit = off");
        prober = connect("set search_path = pg_catalog; set row_security = off; set time zone 'Asia/Kathmandu'");
        catalog = CatalogLoader.load(site, 1);
        for (Relation parent : catalog.relations().values()) {
            parent.children()
                    .forEach(child -> parents.computeIfAbsent(child, none -> new ArrayList<>())
                            .add(parent.name()));
        }
        everyRow = catalog.relations().values().stream()
                .filter(table -> table.kind() == Relation.Kind.TABLE && table.followed())
                .map(Judge::rowsOf)
                .collect(Collectors.joining(" union all "));
    }

    Catalog catalog() {
        return catalog;
    }

    /** Takes back an open transaction's writes. */
    void rollBack() throws SQLException {
        write("rollback");
    }

    /** Runs what changes no row. */
    void run(String sql) throws SQLException {
        try (Statement statement = site.createStatement()) {
            statement.execute(sql);
        }
    }

    List<List<Cell>> rows(String sql) throws SQLException {
        return rows(site, sql);
    }

    /** Runs a write, and gives its changes. Generated columns are left out. */
    List<Change.OfRow> write(String sql) throws SQLException {
        Map<RowId, Row> before = stored == null ? snapshot() : stored;
        run(sql);
        Map<RowId, Row> after = snapshot();
        stored = after;
        List<Change.OfRow> changes = new ArrayList<>();
        for (RowId id : Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .toList()) {
            Row old = before.get(id);
            Row now = after.get(id);
            if (!Objects.equals(old, now)) {
                Set<String> same = old == null || now == null
                        ? Set.of()
                        : old.cells().keySet().stream()
                                .filter(name -> old.get(name).equals(now.get(name)))
                                .collect(Collectors.toSet());
                changes.add(new Change.OfRow(COMMIT, id.table, old, now, same));
            }
        }
        changes.forEach(change -> forgetProbesOf(change.table()));
        return changes;
    }

    private void forgetProbesOf(QualifiedName table) {
        probeAnswers.keySet().removeIf(sql -> sql.contains(table.sql()));
        parents.getOrDefault(table, List.of()).forEach(this::forgetProbesOf);
    }

    /** The footprint once all of its probes have run. */
    Footprint narrow(Footprint wide) throws SQLException {
        Footprint footprint = wide;
        for (var probe = wide.nextProbe(); probe.isPresent(); probe = footprint.nextProbe()) {
            String sql = probe.get().sql();
            if (!probeAnswers.containsKey(sql)) {
                probeAnswers.put(sql, rows(prober, sql));
            }
            footprint = probe.get().narrowed(probeAnswers.get(sql));
        }
        return footprint;
    }

    /** Whether an index would find a read under whichever anchor it chose, and the read then says that it is touched. */
    static boolean touches(List<Change.OfRow> changes, Footprint footprint) {
        for (TableRead read : footprint.reads()) {
            for (Change.OfRow change : changes) {
                if (read.table().equals(change.table())
                        && read.touchedBy(change)
                        && (admits(read.anchor(), change.before()) || admits(read.anchor(), change.after()))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean admits(Anchor anchor, Row row) {
        if (row == null || anchor instanceof Anchor.None) {
            return row != null;
        }
        if (anchor instanceof Anchor.AllOf all) {
            return all.parts().stream().allMatch(part -> admits(part, row));
        }
        if (anchor instanceof Anchor.AnyOf any) {
            return any.parts().stream().anyMatch(part -> admits(part, row));
        }
        if (anchor instanceof Anchor.IsNull test) {
            return !(row.get(test.column()) instanceof Cell.Text);
        }
        if (anchor instanceof Anchor.Contains piece) {
            Cell cell = row.get(piece.column());
            return cell instanceof Cell.Text text ? holds(text.text(), piece) : !cell.equals(Cell.NULL);
        }
        Anchor.Axis axis = anchor instanceof Anchor.Keys keys ? keys.axis() : ((Anchor.Range) anchor).axis();
        Cell cell = row.get(axis.column());
        Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
        if (key == null) {
            return !cell.equals(Cell.NULL);
        }
        return anchor instanceof Anchor.Range range
                ? (range.low() == null || range.low().compareTo(key) <= 0)
                        && (range.high() == null || key.compareTo(range.high()) <= 0)
                : ((Anchor.Keys) anchor).keys().contains(key);
    }

    private static boolean holds(String text, Anchor.Contains piece) {
        return (piece.asciiOnly() && !CharMatcher.ascii().matchesAllOf(text))
                || Ascii.toLowerCase(text).contains(Ascii.toLowerCase(piece.text()));
    }

    private record RowId(QualifiedName table, Cell id) {}

    private static List<String> sentColumns(Relation table) {
        return table.columns().stream()
                .filter(column -> column.generatedFrom() == null)
                .map(Relation.Column::name)
                .toList();
    }

    private static String rowsOf(Relation table) {
        return "select '%s', '%s', array[%s] from only %s"
                .formatted(
                        table.name().schema(),
                        table.name().name(),
                        sentColumns(table).stream()
                                .map(QualifiedName::quote)
                                .map(name -> "case when " + name + " is not null then format('%s', " + name + ") end")
                                .collect(Collectors.joining(", ")),
                        table.name().sql());
    }

    private Map<RowId, Row> snapshot() throws SQLException {
        Map<RowId, Row> rows = new HashMap<>();
        try (PreparedStatement statement = site.prepareStatement(everyRow);
                ResultSet result = statement.executeQuery()) {
            while (result.next()) {
                QualifiedName table = new QualifiedName(result.getString(1), result.getString(2));
                Iterator<String> values =
                        Arrays.asList((String[]) result.getArray(3).getArray()).iterator();
                Map<String, Cell> cells = new HashMap<>();
                sentColumns(catalog.relations().get(table)).forEach(name -> cells.put(name, cell(values.next())));
                rows.put(new RowId(table, cells.get("id")), new Row(cells));
            }
        }
        return rows;
    }

    private static List<List<Cell>> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            ResultSet result = statement.executeQuery(sql);
            List<List<Cell>> rows = new ArrayList<>();
            while (result.next()) {
                List<Cell> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(cell(result.getString(i)));
                }
                rows.add(row);
            }
            return rows;
        } catch (SQLException e) {
            throw new SQLException(sql + ": " + e.getMessage(), e.getSQLState(), e);
        }
    }

    private static Cell cell(String text) {
        return text == null ? Cell.NULL : new Cell.Text(text);
    }

    private Connection connect(String settings) throws SQLException {
        Connection connection = database.connect();
        try (Statement statement = connection.createStatement()) {
            statement.execute(settings);
        }
        return connection;
    }

    @Override
    public void close() throws SQLException {
        site.close();
        prober.close();
        database.close();
    }
}
