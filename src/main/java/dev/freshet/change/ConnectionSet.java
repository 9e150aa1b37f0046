package dev.freshet.change;

import dev.freshet.database.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.postgresql.PGProperty;
import org.slf4j.LoggerFactory;

/** The connections of one epoch. Closing cuts them all, whatever they are doing, and refuses new ones. */
final class ConnectionSet implements AutoCloseable {
    /** Undoes whatever the role or the database sets that would stop, block or redirect the feed's statements. */
    private static final String SESSION = """
            set search_path = pg_catalog; set synchronous_commit = local;
            set default_transaction_read_only = off; set default_transaction_isolation = 'read committed';
            set statement_timeout = 0; set lock_timeout = 0; set idle_session_timeout = 0""";

    private static final Duration LOGIN_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);

    private final Database database;
    private final List<Connection> opened = new ArrayList<>();
    private boolean closed;

    ConnectionSet(Database database) {
        this.database = database;
    }

    /** A connection on which an answer that takes longer than {@code patience} is an error. */
    Connection open(String job, Duration patience) throws SQLException {
        return open(job, patience, database.properties());
    }

    Connection openReplication(Duration patience) throws SQLException {
        Properties properties = database.properties();
        PGProperty.REPLICATION.set(properties, "database");
        PGProperty.PREFER_QUERY_MODE.set(properties, "simple");
        return open("feed", patience, properties);
    }

    private Connection open(String job, Duration patience, Properties properties) throws SQLException {
        PGProperty.APPLICATION_NAME.set(properties, "freshet-" + job);
        PGProperty.ASSUME_MIN_SERVER_VERSION.set(properties, "14");
        PGProperty.SOCKET_TIMEOUT.set(properties, (int) LOGIN_TIMEOUT.toSeconds());
        properties.putIfAbsent(PGProperty.CONNECT_TIMEOUT.getName(), Long.toString(CONNECT_TIMEOUT.toSeconds()));
        Connection connection = keep(DriverManager.getConnection(database.jdbcUrl(), properties));
        execute(connection, SESSION);
        connection.setNetworkTimeout(Runnable::run, (int) patience.toMillis());
        return connection;
    }

    private synchronized Connection keep(Connection connection) throws SQLException {
        if (closed) {
            connection.close();
            throw new SQLException("the epoch is over");
        }
        opened.add(connection);
        return connection;
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** The one value that a query gives. */
    static String value(Connection connection, String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            try (ResultSet result = statement.executeQuery()) {
                result.next();
                return result.getString(1);
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        for (Connection connection : opened) {
            try {
                // Unlike close(), this does not wait for a thread that is blocked on the socket.
                connection.abort(Runnable::run);
            } catch (SQLException e) {
                LoggerFactory.getLogger(ConnectionSet.class).debug("Could not cut a connection", e);
            }
        }
        opened.clear();
    }
}
