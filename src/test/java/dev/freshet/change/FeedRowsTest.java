package dev.freshet.change;

import static dev.freshet.change.FollowedDatabase.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.TestDatabase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the feed says about rows, on one epoch that nothing here may end. */
class FeedRowsTest {
    private static final String LONG_TEXT = "(select string_agg(md5(n::text), '') from generate_series(1, %d) n)";
    private static final AtomicInteger TABLES = new AtomicInteger();
    private static TestDatabase db;
    private static FollowedDatabase followed;

    @BeforeAll
    static void follow() throws SQLException {
        db = FollowedDatabase.prepared(new TestDatabase(), """
                create extension hstore; create extension citext;
                create type mood as enum ('sad', 'glad'); create domain price as numeric(6, 2);
                create type pair as (a int, b text)""");
        db.commit("alter database " + db.name() + " set bytea_output = escape");
        db.commit("alter database " + db.name() + " set extra_float_digits = -5");
        db.commit("alter database " + db.name() + " set intervalstyle = sql_standard");
        followed = new FollowedDatabase(db).start();
    }

    @AfterEach
    void theEpochHolds() {
        assertThat(followed.losses).isEmpty();
    }

    @AfterAll
    static void stop() throws SQLException {
        followed.close();
        db.close();
    }

    @Test
    void valuesArriveAsPostgresWritesThem() {
        String[][] cases = {
            {"boolean", "true", "t"},
            {"date", "infinity", "infinity"},
            {"date", "0044-03-15 BC", "0044-03-15 BC"},
            {"timestamp", "2024-03-01T12:00:00.5", "2024-03-01 12:00:00.5"},
            {"timestamptz", "2024-03-01 14:00+02", "2024-03-01 12:00:00+00"},
            {"time", "24:00", "24:00:00"},
            {"interval", "1 month 2 days", "1 mon 2 days"},
            {"numeric", "NaN", "NaN"},
            {"numeric", "1.500", "1.500"},
            {"float8", "-0", "-0"},
            {"float8", "0.30000000000000004", "0.30000000000000004"},
            {"float4", "-Infinity", "-Infinity"},
            {"bytea", "\\x01ff", "\\x01ff"},
            {"int[]", "{{1,2},{3,NULL}}", "{{1,2},{3,NULL}}"},
            {"int4range", "[1,5]", "[1,6)"},
            {"json", "{\"a\":  1}", "{\"a\":  1}"},
            {"hstore", "a=>1", "\"a\"=>\"1\""},
            {"mood", "glad", "glad"},
            {"price", "3", "3.00"},
            {"pair", "(1,x)", "(1,x)"},
            {"citext", "MiXed", "MiXed"},
            {"char(4)", "ab", "ab  "},
            {"text", "", ""},
            {"text", "żółć 🌊", "żółć 🌊"},
            {"text", "__debezium_unavailable_value", "__debezium_unavailable_value"},
        };
        List<String> columns = new ArrayList<>();
        List<String> values = new ArrayList<>();
        Map<String, Cell> expected = new HashMap<>();
        for (String[] example : cases) {
            String column = "c" + columns.size();
            columns.add(column + " " + example[0]);
            values.add("'" + example[1] + "'");
            expected.put(column, new Cell.Text(example[2]));
        }
        String table = table(String.join(", ", columns));

        var insert = rowOf("insert into " + table + " values (" + String.join(", ", values) + ")");

        assertThat(insert.before()).isNull();
        assertThat(insert.after().cells()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            numeric       | 1.0                 | 1.00                  | false
            float8        | 0                   | '''-0'''              | false
            float8        | 0.3                 | 0.30000000000000004   | false
            money         | 1.01                | 1.02                  | false
            int[]         | '''{{1,2},{3,4}}''' | '''{{1,2},{3,5}}'''   | false
            text          | null                | ''''''                | false
            int default 7 | 7                   | null                  | false
            int default 7 | null                | null                  | true
            numeric       | '''NaN'''           | '''NaN'''             | true
            """)
    void aColumnIsUnchangedOnlyIfItReadsTheSame(String type, String before, String after, boolean unchanged) {
        String table = table("v " + type);
        rowOf("insert into " + table + " values (" + before + ")");

        assertThat(rowOf("update " + table + " set v = " + after).unchanged().contains("v"))
                .isEqualTo(unchanged);
    }

    @Test
    void aKeyUpdateIsOneChangeAndADeleteHasItsRow() {
        String table = table("id int primary key, note text default 'none'");
        rowOf("insert into " + table + " values (1, null)");

        var update = rowOf("update " + table + " set id = 2");
        var delete = rowOf("delete from " + table);

        assertThat(update.before().cells()).isEqualTo(Map.of("id", new Cell.Text("1"), "note", Cell.NULL));
        assertThat(update.unchanged()).containsExactly("note");
        assertThat(delete.before()).isEqualTo(update.after());
        assertThat(delete.after()).isNull();
    }

    @Test
    void anUntouchedToastValueIsTakenFromTheOldRow() {
        String table = table("n int, body text");
        db.commit("alter table " + table + " alter body set storage external");
        var insert = rowOf("insert into " + table + " values (1, " + LONG_TEXT.formatted(200) + ")");

        var update = rowOf("update " + table + " set n = 2");

        assertThat(update.unchanged()).containsExactly("body");
        assertThat(update.after().get("body"))
                .isInstanceOf(Cell.Text.class)
                .isEqualTo(insert.after().get("body"));
    }

    @Test
    void aLongValueIsUnknownButStillCompared() {
        String table = table("same text, other text");
        String text = LONG_TEXT.formatted(1000);
        rowOf("insert into " + table + " values (" + text + ", " + text + ")");

        var update = rowOf("update " + table + " set same = same || '', other = other || '.'");

        assertThat(update.after().cells().values()).containsOnly(Cell.UNKNOWN);
        assertThat(update.unchanged()).containsExactly("same");
    }

    @Test
    void aHugeRowChangesItsWholeTable() {
        String table = table("body text");

        assertThat(dataChanges("insert into " + table + " values (repeat('x', 20000000))"))
                .singleElement()
                .isInstanceOf(Change.OfTable.class);
    }

    @Test
    void anIdentityLoweredInsideATransactionLeavesTheOldRowUnknown() {
        String table = table("id int primary key, v int");
        rowOf("insert into " + table + " values (1, 10)");

        // The event trigger would put the identity back at once.
        var changes = dataChanges("""
                begin; alter event trigger freshet_after_command disable;
                update %1$s set v = 11; alter table %1$s replica identity default;
                update %1$s set v = 12; update %1$s set id = 2; delete from %1$s;
                alter table %1$s replica identity full;
                alter event trigger freshet_after_command enable always; commit""".formatted(table));

        assertThat(changes)
                .map(change -> ((Change.OfRow) change).before().get("v"))
                .containsExactly(new Cell.Text("10"), Cell.UNKNOWN, Cell.UNKNOWN, Cell.UNKNOWN);
        assertThat(changes.subList(1, 4))
                .allMatch(change -> ((Change.OfRow) change).unchanged().isEmpty());
    }

    @Test
    void oddNamesSurvive() {
        var name = new QualifiedName("My.Schema", "a \"quoted\".täble");
        db.commit("create schema \"My.Schema\"; create table " + name.sql() + " (a int, \"A\" int, \"a b\"\"\" int)");

        var insert = rowOf("insert into " + name.sql() + " values (1, 2, 3)");

        assertThat(insert.table()).isEqualTo(name);
        assertThat(insert.after().cells())
                .isEqualTo(Map.of("a", new Cell.Text("1"), "A", new Cell.Text("2"), "a b\"", new Cell.Text("3")));
    }

    @Test
    void truncateNamesEveryTableThatItReaches() {
        String parent = table("id int primary key");
        String child = table("id int references " + parent);

        assertThat(dataChanges("truncate " + parent + " cascade"))
                .map(change -> ((Change.OfTable) change).table().name())
                .containsExactlyInAnyOrder(parent, child);
    }

    @Test
    void aBulkWriteCollapsesToItsTableAndSparesTheOthers() {
        String bulk = table("n int");
        String small = table("n int");

        var changes = dataChanges("insert into %s select generate_series(1, %d); insert into %s values (1)"
                .formatted(bulk, Integer.getInteger("feed.rows", 60_000), small));

        assertThat(changes).hasSize(PgOutput.MAX_ROWS_PER_TABLE + 2);
        assertThat(changes.get(PgOutput.MAX_ROWS_PER_TABLE)).isInstanceOf(Change.OfTable.class);
        assertThat(changes).last().isInstanceOf(Change.OfRow.class);
    }

    @Test
    void aFenceCoversAnAsynchronousCommit() {
        String table = table("n int");
        for (int n = 0; n < 20; n++) {
            assertThat(dataChanges(
                            "begin; set local synchronous_commit = off; insert into " + table + " values (1); commit"))
                    .hasSize(1);
        }
    }

    @Test
    void aChangeCarriesItsFullIdAndIsFollowedByASnapshotThatSeesIt() {
        String table = table("id xid8");

        var insert = rowOf("insert into " + table + " values (pg_current_xact_id())");

        assertThat(insert.after().get("id"))
                .isEqualTo(new Cell.Text(Long.toString(insert.commit().xid())));
        eventually(() -> followed.isVisible(insert));
    }

    @Test
    void aMigrationIsOneReloadThatComesBeforeTheNextFence() {
        followed.drain();
        int before = followed.reloads.get();

        db.commit("create table one (n int); create table two (n int); alter table two add m int");
        followed.drain();

        assertThat(followed.catalog
                        .relations()
                        .get(new QualifiedName("public", "two"))
                        .columns())
                .hasSize(2);
        assertThat(followed.reloads).hasValue(before + 1);
    }

    @Test
    void aBacklogOfDdlSharesAReloadAndStillNamesEveryRefresh() {
        int views = 20;
        String log = table("n int");
        for (int i = 0; i < views; i++) {
            db.commit("create materialized view summary%d as select 1 as n".formatted(i));
        }
        db.commit("create view over_summary as select n from summary" + (views - 1));
        table("n int");
        followed.drain();
        long before = followed.catalog.version();

        var backlogWritten = new CompletableFuture<Void>();
        followed.onChange = change -> backlogWritten.join();
        try {
            for (int i = 0; i < views; i++) {
                db.commit("insert into " + log + " values (1)");
                db.commit("refresh materialized view summary" + i);
            }
        } finally {
            backlogWritten.complete(null);
        }
        List<String> named = followed.drain().stream()
                .filter(Change.OfSchema.class::isInstance)
                .flatMap(change -> ((Change.OfSchema) change).objects().stream())
                .map(QualifiedName::name)
                .toList();
        assertThat(named.stream().filter(name -> name.startsWith("summary"))).hasSize(views);
        assertThat(named).contains("over_summary");

        // Each reading of the catalog takes a version, which shows in the next one that differs.
        String later = table("n int");
        followed.drain();
        assertThat(followed.catalog.relations()).containsKey(new QualifiedName("public", later));
        assertThat(followed.catalog.version() - before).isLessThan(views / 2);
    }

    @Test
    void otherProgramsMessagesAreIgnored() {
        assertThat(dataChanges("""
                select pg_logical_emit_message(true, 'freshet.fence', 'not ours'),
                       pg_logical_emit_message(false, 'outbox', '\\x00ff'::bytea),
                       pg_logical_emit_message(true, 'outbox', repeat('x', 5000000))""")).isEmpty();
    }

    private static String table(String columns) {
        String name = "t" + TABLES.incrementAndGet();
        db.commit("create table " + name + " (" + columns + "); alter table " + name + " replica identity full");
        return name;
    }

    private static List<Change> dataChanges(String sql) {
        followed.drain();
        db.commit(sql);
        return followed.drain().stream()
                .filter(change -> change instanceof Change.OfRow || change instanceof Change.OfTable)
                .toList();
    }

    private static Change.OfRow rowOf(String sql) {
        List<Change> changes = dataChanges(sql);
        assertThat(changes).hasSize(1);
        return (Change.OfRow) changes.get(0);
    }
}
