package dev.freshet.capture.tap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.freshet.capture.Watched;
import dev.freshet.catalog.Catalog;
import dev.freshet.config.TapProperties;
import dev.freshet.core.SetupException;
import dev.freshet.database.CatalogLoader;
import dev.freshet.footprint.Session;
import dev.freshet.testing.TestDatabase;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;

class TapTest {
    private static final String ID = "0af7651916cd43dd8448eb211c80319c";

    @AutoClose
    static final TestDatabase db = new TestDatabase();

    static volatile Catalog catalog;
    final Watched watched = new Watched();
    final AtomicLong clock = new AtomicLong();

    @AutoClose
    final Tap tap = start(0);

    @BeforeAll
    static void schema() throws SQLException {
        db.commit("""
                create table t(id int primary key); insert into t values (1), (2); create schema a;
                create function move() returns void language plpgsql as 'begin set search_path = a; end'""");
        try (Connection connection = db.connect()) {
            catalog = CatalogLoader.load(connection, 1);
        }
    }

    Tap start(int port) {
        return Tap.start(
                TapProperties.DEFAULTS,
                port,
                db.host(),
                db.port(),
                db.name(),
                watched,
                () -> catalog,
                clock::incrementAndGet);
    }

    Connection connect(String options) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + tap.port() + "/" + db.name() + "?user=postgres&" + options);
    }

    static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Messages are separated by a bar, and one that starts with ! fails. PostgreSQL is the judge. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "select 1",
                "set search_path = A, \"B\", 'pg_catalog'",
                "set schema 'a' | reset search_path",
                "begin; set local search_path = a",
                "begin; set local search_path = a | commit",
                "begin; set search_path = a; savepoint s; set search_path = public | !select 1/0 | rollback to s | commit",
                "begin; set search_path = a | !select 1/0 | commit",
                "!set search_path = a; select 1/0",
                "!set search_path = a; commit; set search_path = public; select 1/0",
                "!set role nobody",
                "select pg_catalog.set_config('search_path', 'a,public', false), set_config('role', 'pg_monitor', false)",
                "set role pg_monitor; set search_path = a; reset all",
                "set session authorization pg_monitor; set search_path = a | discard all",
                "set time zone 'asia/tokyo' | begin; set time zone 'UTC' | rollback",
            })
    void followsTheSession(String script) throws SQLException {
        for (String mode : List.of("simple", "extended")) {
            try (Connection site = connect("preferQueryMode=" + mode);
                    Statement statement = site.createStatement()) {
                for (String message : script.split(" \\| ", -1)) {
                    if (message.startsWith("!")) {
                        assertThatThrownBy(() -> run(site, message.substring(1)))
                                .isInstanceOf(SQLException.class);
                    } else {
                        run(site, message);
                    }
                }
                ResultSet truth = statement.executeQuery(
                        "select current_user, parse_ident(replace(current_setting('search_path'), ',', '.')), current_setting('timezone')");
                truth.next();
                Session session = watched.last().query().session();
                assertThat(session.role()).isEqualTo(truth.getString(1));
                assertThat(session.searchPath())
                        .containsExactly((String[]) truth.getArray(2).getArray());
                assertThat(session.timeZone()).isEqualTo(truth.getString(3));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select move()",
                "do 'begin perform set_config(''search_path'', ''a'', false); end'",
                "select set_config('search_path', 'a', false) from t"
            })
    void doubtsAPathThatCodeMayHaveChanged(String sql) throws SQLException {
        try (Connection site = connect("")) {
            run(site, sql + "; select 1");
            assertThat(watched.last().query().session().searchPath()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            prepare p(int, text) as select $1, $2; execute p(1.5, 'é')          | select $1, $2 <UNKNOWN> <é>
            prepare p as select $1::float8; execute p(random())                 | computed-argument
            declare c cursor with hold for table t; commit; fetch 1 from c      | table t
            explain select 1                                                    | query-plan
            begin; set local work_mem = '1MB'; listen x; deallocate all; select 2 | select 2
            """)
    void observesWhatIsRead(String sql, String expected) throws SQLException {
        try (Connection site = connect("preferQueryMode=simple")) {
            run(site, sql);
            assertThat(watched.drain()).containsExactly(expected);
        }
    }

    @Test
    void readsBinaryParametersAndNamesARequestOnlyOnce() throws SQLException {
        try (Connection site = connect("prepareThreshold=1");
                PreparedStatement query = site.prepareStatement(
                        "select ?, ?, ?, ?, ?, ? /*traceparent='00-" + ID + "-b7ad6b7169203331-01'*/")) {
            Object[] values = {
                -7L, 1.5, new BigDecimal("-12345.06700"), new byte[] {1, -1}, new UUID(0, 1), new int[] {1, 2}
            };
            for (int i = 0; i < values.length; i++) {
                query.setObject(i + 1, values[i]);
            }
            for (List<String> ids : List.of(List.of(ID), List.<String>of())) {
                query.execute();
                assertThat(watched.last().requestIds()).isEqualTo(ids);
                assertThat(watched.drain())
                        .singleElement()
                        .asString()
                        .endsWith("<-7> <1.5> <-12345.06700> <\\x01ff> <" + new UUID(0, 1) + "> <{\"1\",\"2\"}>");
            }
            run(site, "set application_name = 'web 0af76519-16cd-43dd-8448-eb211c80319c'; select 1");
            assertThat(watched.last().requestIds()).containsExactly(ID);
        }
    }

    @Test
    void aReadAfterAWriteSettlesOnlyByCommit() throws SQLException {
        try (Connection site = connect("")) {
            for (String end : List.of("commit", "rollback", "rollback to s; commit")) {
                run(site, "begin; select 1");
                assertThat(watched.last().settled().getAsBoolean()).isTrue();
                run(site, "savepoint s; update t set id = id; select 1");
                BooleanSupplier settled = watched.last().settled();
                assertThat(settled.getAsBoolean()).isFalse();
                run(site, end);
                assertThat(settled.getAsBoolean()).as(end).isEqualTo(end.equals("commit"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "begin, select 1, false",
        "begin isolation level repeatable read, select 1, true",
        "set session characteristics as transaction isolation level serializable; commit; begin, select 1, true",
        "begin; declare c cursor for select 1, fetch c, true"
    })
    void backdatesReadsUnderAnOlderSnapshot(String before, String read, boolean older) throws SQLException {
        try (Connection site = connect("")) {
            run(site, before);
            long between = clock.incrementAndGet();
            run(site, read);
            assertThat(watched.last().snapshotNanos() < between).isEqualTo(older);
        }
    }

    @Test
    void relaysCopyOversizedStatementsAndFailures() throws Exception {
        try (Connection site = connect("options=-c%20search_path=a,public")) {
            var copy = site.unwrap(PGConnection.class).getCopyAPI();
            run(site, "create temp table n(id int)");
            copy.copyIn("copy n from stdin", new StringReader("1\n".repeat(500_000)));
            assertThat(copy.copyOut("copy n (id) to stdout", new StringWriter()))
                    .isEqualTo(500_000);
            run(site, "select '" + "x".repeat(2 << 20) + "'");
            assertThatThrownBy(() -> run(site, "set statement_timeout = 1; select pg_sleep(5)"))
                    .hasMessageContaining("timeout");
            assertThat(watched.drain())
                    .endsWith("select id from n", "statement-too-long", "select pg_sleep(5)", "statement-failed");
            run(site, "select 1");
            assertThat(watched.last().query().session().searchPath()).containsExactly("a", "public");
            assertThat(watched.last().query().session().temporaryNames()).containsExactly("n");
            assertThat(tap.backendPids())
                    .containsExactly(site.unwrap(PGConnection.class).getBackendPID());
        }
    }

    @Test
    void relaysCancelRequests() throws SQLException {
        try (Connection site = connect("");
                Statement statement = site.createStatement()) {
            statement.setQueryTimeout(1);
            assertThatThrownBy(() -> statement.execute("select pg_sleep(20)")).hasMessageContaining("user request");
        }
    }

    @Test
    void anotherDatabaseIsUnreadable() throws SQLException {
        try (Connection site =
                DriverManager.getConnection("jdbc:postgresql://127.0.0.1:" + tap.port() + "/postgres?user=postgres")) {
            run(site, "select 1");
            assertThat(watched.drain()).containsExactly("other-database");
        }
    }

    @Test
    void aPortInUseIsOneSentence() {
        assertThatThrownBy(() -> start(tap.port()))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("--tap-port");
    }

    @ParameterizedTest
    @ValueSource(strings = {"extended", "prepared"})
    void followsPgbenchPipelines(String mode, @TempDir Path dir) throws Exception {
        Path script = Files.writeString(
                dir.resolve("s"), "\\startpipeline\nset search_path = a;\nselect 1;\n\\endpipeline\n");
        tool("pgbench", "-n", "-t3", "-M" + mode, "-f" + script);
        assertThat(watched.last().query().session().searchPath()).containsExactly("a");
        assertThat(watched.drain()).containsExactly("select 1", "select 1", "select 1");
    }

    @Test
    void readsPsqlInAnotherEncoding(@TempDir Path dir) throws Exception {
        tool(
                "psql",
                "-Xf"
                        + Files.writeString(
                                dir.resolve("s"), "\\encoding latin1\nselect 'é';", StandardCharsets.ISO_8859_1));
        assertThat(watched.drain()).containsExactly("select 'é'");
    }

    void tool(String... command) throws Exception {
        tool(
                Map.of("PGHOST", "127.0.0.1", "PGPORT", "" + tap.port(), "PGUSER", "postgres", "PGDATABASE", db.name()),
                command);
    }

    static void tool(Map<String, String> environment, String... command) throws Exception {
        assumeTrue(System.getenv("CI") != null
                || Stream.of(System.getenv("PATH").split(":", -1))
                        .anyMatch(dir -> Files.exists(Path.of(dir, command[0]))));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    @Test
    void doubtsADefaultThatChangedAroundItsLogin() throws SQLException {
        String role = "mover_of_" + db.name();
        db.commit("create role " + role + " login");
        reloadCatalog();
        db.commit("alter role " + role + " set search_path = a");

        try (Connection early = connect("user=" + role)) {
            run(early, "select 1");
            reloadCatalog();
            run(early, "select 1");
            boolean serverReportsThePath = catalog.serverMajor() >= 18;
            assertThat(watched.last().query().session().searchPath())
                    .isEqualTo(serverReportsThePath ? List.of("a") : null);
        }
        try (Connection late = connect("user=" + role)) {
            run(late, "select 1");
            assertThat(watched.last().query().session().searchPath()).containsExactly("a");
        }
    }

    private static void reloadCatalog() throws SQLException {
        try (Connection connection = db.connect()) {
            catalog = CatalogLoader.load(connection, 1);
        }
    }

    @Test
    void aLoginThatFindsNoRoomCountsAsAFailure() {
        String role = "crowded_of_" + db.name();
        db.commit("create role " + role + " login connection limit 0");

        assertThatThrownBy(() -> connect("user=" + role)).hasMessageContaining("too many connections");

        assertThat(watched.drain()).contains("statement-failed");
    }
}
