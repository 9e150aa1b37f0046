package dev.freshet.database;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.freshet.catalog.Catalog;
import dev.freshet.database.CatalogLoader.Snapshot;
import dev.freshet.database.Signatures.Fingerprint;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Run more DDL with {@code -Dfreshet.ddl.rounds=10}, and other DDL with {@code -Dfreshet.ddl.seed=N}. */
class CatalogLoaderTest {
    private static final long SEED = Long.getLong("freshet.ddl.seed", 1);
    private static final int ROUNDS = Integer.getInteger("freshet.ddl.rounds", 1);
    private static final Pattern ROWS_VISITED = Pattern.compile("actual rows=([\\d.]+) loops=(\\d+)");
    private static final Pattern ROWS_REJECTED = Pattern.compile("Rows Removed by [\\w ]+: (\\d+)");

    @AutoClose
    private final TestDatabase db = new TestDatabase();

    @AutoClose
    private Connection connection;

    @BeforeEach
    void connect() throws SQLException {
        db.commit(RandomDdl.SCHEMA);
        connection = db.connect();
    }

    @ParameterizedTest(name = "with triggers: {0}")
    @ValueSource(booleans = {true, false})
    void aReloadEqualsAFirstLoadAfterAnyDdl(boolean triggers) throws SQLException, IOException {
        if (triggers) {
            new Preparer(db).apply();
        } else {
            db.commit("create publication freshet for table t0, t1, p0");
        }
        var random = new Random(triggers ? SEED : -SEED);
        var ddl = new RandomDdl(db, random);
        Snapshot reloaded = CatalogLoader.snapshot(connection, 0, null);
        List<String> ran = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (String template : ddl.shuffledTemplates()) {
                // Now and then several commands share a reload.
                if (ddl.run(template).map(ran::add).isEmpty() || random.nextInt(4) == 0) {
                    continue;
                }
                Snapshot before = reloaded;
                reloaded = CatalogLoader.snapshot(connection, 0, before);
                String story = "seed " + SEED + ", after " + ran.subList(Math.max(0, ran.size() - 5), ran.size());
                assertEqual(story, reloaded, CatalogLoader.snapshot(connection, 0, null));
                assertThat(aPollWouldReload(before) || before.catalog().equals(reloaded.catalog()))
                        .as("a poll notices; %s", story)
                        .isTrue();
            }
        }
        assertThat(ran).hasSizeGreaterThan(60 * ROUNDS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "alter function step volatile",
                "alter table c0 rename to leaf",
                "alter table t0 rename a to renamed",
                "alter type e0 rename value 'one' to 'first'",
                "alter collation l0 rename to renamed",
                "create table _t0 (n int)",
                "create table _e0 (n int)",
                "alter table t1 of r0",
                "alter extension plpgsql add function step",
                "alter language plpgsql rename to procedural",
                "alter schema information_schema rename to standard"
            })
    void whatACommandChangesInOtherObjectsIsReloadedToo(String command) throws SQLException {
        db.commit("create function procedural() returns void language plpgsql as 'begin end'");
        Snapshot before = CatalogLoader.snapshot(connection, 0, null);
        db.commit(command);
        assertEqual(
                command, CatalogLoader.snapshot(connection, 0, before), CatalogLoader.snapshot(connection, 0, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "refresh materialized view m0",
                "create index on t0 (a)",
                "comment on table t0 is 'a remark'",
                "create temp table brief (n int)"
            })
    void ddlThatDefinesNothingKeepsTheCatalog(String command) throws SQLException {
        Snapshot before = CatalogLoader.snapshot(connection, 1, null);
        db.commit(command);
        Snapshot after = CatalogLoader.snapshot(connection, 2, before);
        assertThat(after.rows()).isSameAs(before.rows());
        assertThat(after.catalog()).isSameAs(before.catalog());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create table fresh (id serial primary key, e e0)",
                "alter table t2 add extra int",
                "drop table t2",
                "create table c1 partition of p1 for values in (2)",
                "alter table p0 detach partition p1"
            })
    void otherTablesAreNotReadAgain(String command) throws SQLException {
        Snapshot before = CatalogLoader.snapshot(connection, 1, null);
        db.commit(command);
        Catalog after = CatalogLoader.snapshot(connection, 2, before).catalog();
        assertThat(after.version()).isEqualTo(2);
        for (String table : List.of("t0", "c0")) {
            var name = new QualifiedName("public", table);
            assertThat(after.relations().get(name).columns())
                    .isSameAs(before.catalog().relations().get(name).columns());
        }
    }

    /** Counts the rows that PostgreSQL looks at: comparing each of these tables with every other takes a million. */
    @Test
    void noQueryOfALoadIsQuadratic() throws SQLException {
        db.commit("""
                drop table t2, p1; create publication freshet for table p0;
                do $$ begin for i in 10..1009 loop
                  execute format('create table c%1$s partition of p0 for values in (%1$s)', i);
                end loop; end $$""");
        db.commit("analyze");
        String all = db.value("select array(" + Sql.file("catalog/object-ids") + ")");
        for (String file : List.of(
                "object-signatures", "followed", "relations", "columns", "functions", "types", "dependencies")) {
            String query = Sql.file("catalog/" + file)
                    .replace("?::oid[]", "'" + all + "'::oid[]")
                    .replace("?", "true")
                    .replace(":unfiltered", "true")
                    .replace(":published_schemas", "select 0::oid, 0::oid");
            List<String> plan = Sql.inSnapshot(
                    connection,
                    () -> Sql.list(connection, "explain (analyze, timing off) " + query, row -> row.getString(1)));
            assertThat(rowsLookedAt(plan)).as(file).isBetween(1_000.0, 400_000.0);
        }
    }

    private static double rowsLookedAt(List<String> plan) {
        double rows = 0;
        long loops = 0;
        for (String line : plan) {
            var visited = ROWS_VISITED.matcher(line);
            var rejected = ROWS_REJECTED.matcher(line);
            if (visited.find()) {
                loops = Long.parseLong(visited.group(2));
                rows += Double.parseDouble(visited.group(1)) * loops;
            } else if (rejected.find()) {
                rows += Double.parseDouble(rejected.group(1)) * loops;
            }
        }
        return rows;
    }

    private boolean aPollWouldReload(Snapshot known) throws SQLException {
        for (Fingerprint part : Fingerprint.values()) {
            if (Sql.inSnapshot(connection, () -> part.read(connection))
                    != known.signatures().fingerprint(part)) {
                return true;
            }
        }
        return false;
    }

    /** Roles are left out: they are never reused, and other tests on this server make and drop them. */
    private static void assertEqual(String story, Snapshot reloaded, Snapshot fresh) {
        assertEqual(story, reloaded.catalog().relations(), fresh.catalog().relations());
        assertEqual(story, reloaded.catalog().functions(), fresh.catalog().functions());
        assertEqual(story, reloaded.catalog().operators(), fresh.catalog().operators());
        assertEqual(story, reloaded.catalog().types(), fresh.catalog().types());
        assertEqual(
                story,
                reloaded.dependencies().dependents().asMap(),
                fresh.dependencies().dependents().asMap());
        assertThat(reloaded.catalog().schemas())
                .as(story)
                .isEqualTo(fresh.catalog().schemas());
    }

    private static <K, V> void assertEqual(String story, Map<K, V> reloaded, Map<K, V> fresh) {
        assertThat(Maps.difference(reloaded, fresh)).as(story).hasToString("equal");
    }
}
