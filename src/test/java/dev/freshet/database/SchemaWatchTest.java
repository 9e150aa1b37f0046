package dev.freshet.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Relation;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class SchemaWatchTest {
    private static final Change.Commit COMMIT = new Change.Commit(1, Instant.EPOCH);

    @AutoClose
    private final TestDatabase db = new TestDatabase();

    @AutoClose
    private Connection connection;

    private final SchemaWatch watch = new SchemaWatch();

    @BeforeEach
    void prepare() throws SQLException {
        db.commit("""
                create type mood as enum ('a');
                create table t (id int primary key, m mood, g int generated always as (id + 1) stored, s text collate "C");
                create table u (n int); create view v as select n from u;
                create table p (n int) partition by list (n); create table c (n int);
                create materialized view mv as select 1 n; create unique index on mv (n);
                create function f(a int, out b int) language sql return a""");
        new Preparer(db).apply();
        db.commit("select pg_create_logical_replication_slot(current_database(), 'pgoutput', true)");
        connection = db.connect();
        watch.load(connection);
    }

    @TestFactory
    Stream<DynamicTest> eachCommandNamesWhatItMayHaveChanged() {
        return """
                create index on t (m); comment on table t is 'x'; analyze t; create schema fresh ->
                vacuum full t ->
                create table other (id int references t) -> other
                alter table other rename to next -> next other
                alter table c rename to d; alter table d rename to c -> c d
                create table brief (n int); drop table brief -> brief
                alter type mood rename value 'a' to 'b' -> mood t
                alter table c alter n type int using n + 1 -> c
                alter table p attach partition c default -> c p
                alter table p detach partition c -> c p
                refresh materialized view concurrently mv -> mv
                create or replace view v as select n from u where n > 0 -> v
                create policy brief on c using (true); drop policy brief on c -> c
                grant select on u to public; revoke select on u from public -> u v
                create or replace function f(a int, out b int) language sql return 2 -> f
                create operator ### (rightarg = int, function = f); drop operator ### (none, int) -> ###
                alter schema public rename to x; alter schema x rename to public -> everything
                select pg_logical_emit_message(true, 'freshet.ddl', '[[1]]') -> everything
                """.lines().map(line -> line.split(" ?-> ?", -1)).map(sides -> dynamicTest(sides[0], () -> {
            db.commit(sides[0]);
            assertThat(names(watch.reload(connection, COMMIT, messages()))).isEqualTo(sides[1]);
        }));
    }

    @Test
    void temporaryObjectsAreSilent() throws SQLException {
        db.commit(
                "create temp table x (n serial primary key, s text default 'a'); create index on x (s); drop table x");
        db.commit("create temp table y (n int)");
        assertThat(messages()).isEmpty();
        for (int i = 0; i < SchemaWatch.POLLS_PER_FULL_CHECK; i++) {
            assertThat(watch.poll(connection)).isEmpty();
        }
    }

    @Test
    void pollingFindsWhatNoTriggerAnnounces() throws SQLException {
        db.commit("alter database " + db.name() + " set search_path = a, public");
        SchemaWatch.Reload reload = watch.poll(connection).orElseThrow();
        assertThat(names(reload)).isEqualTo("everything");
        assertThat(reload.catalog().roles().get("postgres").settings()).containsEntry("search_path", "a, public");

        db.commit("alter event trigger freshet_after_command disable");
        assertThat(relation(watch.poll(connection).orElseThrow().catalog(), "mv")
                        .followed())
                .isFalse();
        db.commit("alter table c alter n type int using n + 1");
        assertThat(names(watch.poll(connection).orElseThrow())).isEqualTo("c");
        db.commit("alter publication freshet set (publish = 'insert')");
        assertThat(relation(watch.poll(connection).orElseThrow().catalog(), "t").followed())
                .isFalse();
    }

    @Test
    void aLockedTableHoldsNothingUp() throws SQLException {
        db.commit("begin; lock table u");
        assertThat(names(watch.reload(connection, COMMIT, List.of()))).isEmpty();
        assertThat(relation(watch.load(connection), "v").definition()).isNull();
        db.commit("rollback");
        assertThat(relation(watch.poll(connection).orElseThrow().catalog(), "v").definition())
                .contains("public.u");
    }

    @Test
    void theCatalogDescribesColumnsAndFunctions() throws SQLException {
        Catalog catalog = CatalogLoader.load(connection, 1);
        Relation table = relation(catalog, "t");
        assertThat(table.primaryKey()).containsExactly("id");
        assertThat(table.columns().get(2).generatedFrom()).containsExactly("id");
        assertThat(table.columns().get(3).collation()).isEqualTo(Relation.Collation.BYTEWISE);
        assertThat(catalog.functions()
                        .get(new QualifiedName("public", "f"))
                        .get(0)
                        .argumentNames())
                .containsExactly("a");
        assertThat(catalog.relations()
                        .get(new QualifiedName("pg_catalog", "pg_class"))
                        .followed())
                .isFalse();
    }

    private static Relation relation(Catalog catalog, String name) {
        return catalog.relations().get(new QualifiedName("public", name));
    }

    /** In pgoutput, a message's content follows 14 bytes of fields and its prefix with a terminator. */
    private List<String> messages() {
        return db.rows("""
                        select convert_from(substring(data from %d), 'UTF8') from pg_logical_slot_get_binary_changes(
                          current_database(), null, null, 'proto_version', '1', 'publication_names', 'freshet', 'messages', 'true')
                        where get_byte(data, 0) = ascii('M')""".formatted(16 + SchemaWatch.PREFIX.length())).stream()
                .map(row -> row.get(0))
                .toList();
    }

    /** Leaves out array types, which go with their elements. */
    private static String names(SchemaWatch.Reload reload) {
        if (!(reload.changes().get(0) instanceof Change.OfSchema change)) {
            return "everything";
        }
        assertThat(change.objects()).contains(SchemaWatch.SYSTEM_CATALOGS);
        return change.objects().stream()
                .map(QualifiedName::name)
                .filter(name -> !name.equals("*") && !name.startsWith("_"))
                .sorted()
                .collect(Collectors.joining(" "));
    }
}
