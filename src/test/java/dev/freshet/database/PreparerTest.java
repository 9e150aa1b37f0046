package dev.freshet.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.core.SetupException;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreparerTest {
    private static final String IDENTITIES =
            "select relname, relreplident from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace order by 1";

    @AutoClose
    private final TestDatabase db = new TestDatabase();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create table t as select 1 n",
                "select 1 n into t",
                "grant create on schema public to public; set role pg_monitor; create table t (n int)",
                "set session_replication_role = replica; create table t (n int)",
                "create table t (n int primary key); alter table t replica identity default, drop constraint t_pkey",
                "create table t (n int); alter table t replica identity nothing",
                "create table t (n int not null); create unique index i on t (n); alter table t replica identity using index i; drop index i",
                "create table p (n int) partition by list (n); create table t partition of p default",
                "create table t (n int); alter table t set unlogged; alter table t set logged",
                "create unlogged table t (n int); alter table t set logged",
                "create table t (n int); alter table t add g int generated always as (n + 1) stored",
                "create extension citext; do $$ begin create table t (n int); end $$"
            })
    void laterTablesAreWritableAndFollowed(String ddl) throws SQLException {
        new Preparer(db).apply();
        db.commit(ddl);
        write("t");
        assertThat(followed("t")).isTrue();
        assertThat(db.rows(IDENTITIES)).containsExactly(List.of("t", "f"));
    }

    @Test
    void virtualColumnsNeverBreakWrites() throws SQLException {
        boolean virtual = Integer.parseInt(db.value("show server_version_num")) >= 180000;
        String column = "g int generated always as (n + 1) " + (virtual ? "virtual" : "stored");
        db.commit("create table keyed (n int primary key); create table keyless (n int); create table plain (n int)");
        new Preparer(db).apply();
        db.commit("alter table keyed add " + column + "; alter table keyless add " + column);
        db.commit("alter table plain set unlogged; create table late (n int)");
        List.of("keyed", "keyless", "plain", "late").forEach(this::write);
        assertThat(List.of(followed("keyed"), followed("late"), followed("keyless")))
                .containsExactly(true, true, !virtual);
        db.commit("alter table keyed drop constraint keyed_pkey");
        write("keyed");
    }

    @Test
    void undoRestoresEveryIdentityAndBothCanBeRepeated() {
        db.commit("""
                create table a (n int); create table b (n int); alter table b replica identity full;
                create table c (n int not null); create unique index i on c (n); alter table c replica identity using index i;
                create table d (n int); alter table d replica identity nothing""");
        var before = db.rows(IDENTITIES);
        Preparer preparer = new Preparer(db);
        assertThat(preparer.apply()).contains("4 of 4 tables are followed.").isEqualTo(preparer.apply());
        assertThat(db.rows(IDENTITIES)).allMatch(row -> row.get(1).equals("f"));
        preparer.undo();
        preparer.undo();
        assertThat(db.rows(IDENTITIES)).isEqualTo(before);
        assertThat(db.rows("select from pg_publication union all select from pg_namespace where nspname ~ 'freshet'"))
                .isEmpty();
    }

    @Test
    void aBusyTableIsLeftOutUntilTheNextRun() throws SQLException {
        db.commit("create table busy (n int); create table idle (n int)");
        try (Connection site = db.connect()) {
            Sql.execute(site, "begin; select from busy");
            assertThat(new Preparer(db).apply()).anyMatch(note -> note.contains("public.busy are not cached"));
            write("busy");
            db.commit("alter table idle set unlogged; alter table idle set logged");
            assertThat(followed("idle")).isTrue();
        }
        assertThat(new Preparer(db).apply()).contains("2 of 2 tables are followed.");
    }

    @Test
    void aTableThatIsBeingCreatedMeanwhileStaysWritable() throws SQLException {
        try (Connection site = db.connect()) {
            Sql.execute(site, "begin; create table t (n int)");
            new Preparer(db).apply();
            Sql.execute(site, "commit");
        }

        write("t");
        assertThat(new Preparer(db).apply()).contains("1 of 1 tables are followed.");
    }

    @Test
    void aTableIsNotPublishedOverAWriteThatWouldGoUnannounced() throws SQLException {
        db.commit("create table t (n int primary key); create publication freshet");
        try (Connection site = db.connect()) {
            Sql.execute(site, "begin; insert into t values (1)");
            new Preparer(db).apply();
            assertThat(followed("t")).isFalse();
            Sql.execute(site, "commit");
        }

        new Preparer(db).apply();
        assertThat(followed("t")).isTrue();
    }

    @Test
    void anOrdinaryRolePublishesItsOwnTables() throws SQLException {
        String role = "owner_of_" + db.name();
        db.commit("create role " + role + " login; create table theirs (n int); create table own (n int)");
        db.commit("alter table own owner to " + role + "; create materialized view m as select 1");
        Database asOwner = DatabaseUrl.parse(db.url().replace("postgres@", role + "@"));
        assertThatThrownBy(new Preparer(asOwner)::apply).hasMessageContaining("GRANT CREATE ON DATABASE");
        db.commit("grant create on database " + db.name() + " to " + role);

        assertThat(String.join("\n", new Preparer(asOwner).apply()))
                .contains("public.theirs", "REPLICATION", "event triggers");
        db.commit("create table late (n int)");
        List.of("own", "theirs", "late").forEach(this::write);
        assertThat(List.of(followed("own"), followed("theirs"), followed("late"), followed("m")))
                .containsExactly(true, false, false, false);
        try (Connection connection = asOwner.connect()) {
            assertThatThrownBy(() -> Prerequisites.check(connection)).hasMessageContaining("ALTER ROLE " + role);
        }
        new Preparer(asOwner).undo();
        assertThat(db.rows(IDENTITIES)).allMatch(row -> row.get(1).equals("d"));
    }

    @Test
    void aMissingDatabaseIsOneSentence() {
        assertThatThrownBy(new Preparer(DatabaseUrl.parse(db.url() + "_x"))::apply)
                .isInstanceOf(SetupException.class)
                .hasMessageEndingWith("does not exist; check the name at the end of the URL.");
    }

    private void write(String table) {
        db.commit("insert into %1$s values (7); update %1$s set n = n + 1; delete from %1$s".formatted(table));
    }

    private boolean followed(String table) throws SQLException {
        try (Connection connection = db.connect()) {
            return CatalogLoader.load(connection, 1)
                    .relations()
                    .get(new QualifiedName("public", table))
                    .followed();
        }
    }
}
