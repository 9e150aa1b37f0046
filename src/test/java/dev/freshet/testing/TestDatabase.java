package dev.freshet.testing;

import dev.freshet.database.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;

/** An empty database of a test's own, with a superuser's connection to it. */
public final class TestDatabase implements Database, AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final String host;
    private final int port;
    private final String name = "test_" + COUNT.incrementAndGet();
    private Connection connection;

    /** On the shared server. */
    public TestDatabase() {
        this(PostgresServer.SHARED.host(), PostgresServer.SHARED.port());
    }

    /** On a server that the test runs itself, to restart or reconfigure it. */
    public TestDatabase(String host, int port) {
        this.host = host;
        this.port = port;
        try (Connection admin = DriverManager.getConnection(
                        "jdbc:postgresql://" + host + ":" + port + "/postgres", properties());
                var statement = admin.createStatement()) {
            statement.execute("create database " + name + " encoding 'UTF8' template template0");
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    public String name() {
        return name;
    }

    /** As {@code --database} takes it. */
    public String url() {
        return "postgresql://postgres@" + host + ":" + port + "/" + name;
    }

    @Override
    public String jdbcUrl() {
        return "jdbc:postgresql://" + host + ":" + port + "/" + name;
    }

    @Override
    public Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("user", "postgres");
        return properties;
    }

    /** Runs statements, which have committed when this returns. */
    public synchronized void commit(String sql) {
        try (var statement = connection().createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    /** A query's rows, as text. */
    public synchronized List<List<String>> rows(String sql) {
        try (var statement = connection().createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row);
            }
            return rows;
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    /** The first cell of a query's first row. */
    public String value(String sql) {
        return rows(sql).get(0).get(0);
    }

    private Connection connection() throws SQLException {
        if (connection == null || connection.isClosed()) {
            connection = connect();
        }
        return connection;
    }

    @Override
    public synchronized void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
    }
}
