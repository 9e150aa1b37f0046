package dev.freshet.capture.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Watched;
import dev.freshet.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JdbcCaptureTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    @AutoClose
    final HikariDataSource pool = new HikariDataSource();

    final Watched watched = new Watched();
    final AtomicLong clock = new AtomicLong();
    final JdbcCapture capture =
            new JdbcCapture(watched, () -> null, url -> url.equals(db.jdbcUrl()), clock::incrementAndGet);

    @BeforeEach
    void configure() {
        pool.setJdbcUrl(db.jdbcUrl());
        pool.setUsername("postgres");
        pool.setMaximumPoolSize(1);
        pool.setSchema("pooled");
    }

    static void run(Connection connection, String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Test
    void numbersPlaceholdersAndReadsValues() throws SQLException {
        try (Connection connection = capture.watch(capture.watch(pool.getConnection()));
                PreparedStatement query = connection.prepareStatement("select '?', ?, '{}'::jsonb ?? ?, ?")) {
            query.setLong(1, 7);
            query.setString(2, "k");
            query.setObject(3, 1.5, java.sql.Types.INTEGER);
            query.execute();
            assertThat(watched.drain()).containsExactly("select '?', $1, '{}'::jsonb ? $2, $3 <7> <k> <UNKNOWN>");
        }
    }

    @Test
    void seesWhatThePoolSetsAndResets() throws SQLException {
        try (Connection connection = capture.watch(pool.getConnection())) {
            connection.setSchema("Other");
            run(connection, "select 1");
            assertThat(watched.last().query().session().searchPath()).containsExactly("Other");
        }
        try (Connection connection = capture.watch(pool.getConnection())) {
            run(connection, "select 1");
            assertThat(watched.last().query().session().searchPath()).containsExactly("pooled");
            assertThat(watched.last().query().session().role()).isEqualTo("postgres");
        }
    }

    @Test
    void followsTransactions() throws SQLException {
        try (Connection connection = capture.watch(pool.getConnection())) {
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            connection.setAutoCommit(false);
            Savepoint start = connection.setSavepoint();
            long between = clock.incrementAndGet();
            run(connection, "set search_path = undone; create temp table t(); select 1");
            Observation.Ran undone = watched.last();
            connection.rollback(start);
            run(connection, "select 1");
            Observation.Ran kept = watched.last();
            connection.commit();

            assertThat(kept.snapshotNanos()).isLessThan(between);
            assertThat(kept.query().session().searchPath()).containsExactly("pooled");
            assertThat(kept.settled().getAsBoolean()).isTrue();
            assertThat(undone.settled().getAsBoolean()).isFalse();
        }
    }

    @Test
    void anotherKindOfDatabaseIsUnreadable() throws SQLException {
        try (Connection connection = capture.watch(DriverManager.getConnection("jdbc:h2:mem:"))) {
            run(connection, "select 1");
            assertThat(watched.drain()).containsExactly("other-database");
        }
    }
}
