package dev.freshet.loadtest;

import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scratch cluster of Debian's PostgreSQL. It does not sync to disk, so that no figure measures the disk. */
final class Postgres {
    final int port = Child.freePort();
    private final Path programs;
    private final AtomicInteger databases = new AtomicInteger();

    Postgres(Path scratch, Path logs) throws Exception {
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
        }
        Path data = Debian.unprivilegedFolder(scratch.resolve("postgres"));
        var create = Child.command(
                Debian.unprivileged(), program("initdb"), "-N -A trust -U postgres -E UTF8 --locale=C -D", data);
        new Child(create.directory(data.toFile()), logs.resolve("initdb.log"), false).finish();
        var serve = Child.command(
                Debian.unprivileged(),
                program("postgres"),
                "-h 127.0.0.1 -p",
                port,
                "-D",
                data,
                "-c unix_socket_directories= -c wal_level=logical -c fsync=off -c shared_buffers=256MB");
        new Child(serve.directory(data.toFile()), logs.resolve("postgres.log"), false).await(() -> {
            execute(database("postgres"), "select 1");
            return true;
        });
    }

    Path program(String name) {
        return programs.resolve(name);
    }

    DatabaseUrl database(String name) {
        return DatabaseUrl.parse(url(port, name));
    }

    DatabaseUrl newDatabase() throws SQLException {
        return copyOf("template1");
    }

    DatabaseUrl copyOf(String template) throws SQLException {
        String name = "load" + databases.incrementAndGet();
        execute(database("postgres"), "create database " + name + " template " + template);
        return database(name);
    }

    static String url(int port, String name) {
        return "postgresql://postgres@127.0.0.1:" + port + "/" + name;
    }

    static void execute(Database database, String sql) throws SQLException {
        try (Connection connection = database.connect();
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs any statement, and returns its first row, if it has one. A null is an empty text. */
    static List<String> row(Connection connection, String sql, @Nullable Object... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, values[i]);
            }
            List<String> row = new ArrayList<>();
            ResultSet rows = statement.execute() ? statement.getResultSet() : null;
            if (rows != null && rows.next()) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    row.add(Objects.requireNonNullElse(rows.getString(column), ""));
                }
            }
            return row;
        }
    }

    /** The first column of a query's rows. */
    static List<Long> numbers(Database database, String sql) throws SQLException {
        try (Connection connection = database.connect();
                var statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<Long> numbers = new ArrayList<>();
            while (rows.next()) {
                numbers.add(rows.getLong(1));
            }
            return numbers;
        }
    }
}
