package dev.freshet.testing;

import static org.awaitility.Awaitility.await;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import org.springframework.util.FileSystemUtils;

/** A test's own embedded server, which it may stop, start again on the same port, and reconfigure. */
public final class RestartablePostgres implements AutoCloseable {
    private final Path directory;
    private final int port;
    private EmbeddedPostgres running;

    public RestartablePostgres() {
        try {
            directory = Files.createTempDirectory("freshet-postgres");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        running = launch(0);
        port = running.getPort();
    }

    public int port() {
        return port;
    }

    public TestDatabase newDatabase() {
        return new TestDatabase("127.0.0.1", port);
    }

    /** A fast shutdown, which has finished when this returns. */
    public void stop() throws IOException {
        running.close();
    }

    public void start() {
        running = launch(port);
    }

    /** Changes a server-wide setting. New connections have it when this returns. */
    public void set(String name, String value) throws SQLException {
        try (Connection connection = running.getPostgresDatabase().getConnection();
                var statement = connection.createStatement()) {
            statement.execute("alter system set " + name + " = '" + value + "'");
            statement.execute("select pg_reload_conf()");
            await().pollInterval(Duration.ofMillis(5)).until(() -> {
                try (ResultSet shown = statement.executeQuery("show " + name)) {
                    return shown.next() && shown.getString(1).equals(value);
                }
            });
        }
    }

    private EmbeddedPostgres launch(int onPort) {
        var builder = EmbeddedPostgres.builder()
                .setDataDirectory(directory)
                .setCleanDataDirectory(false)
                .setPort(onPort);
        PostgresServer.SETTINGS.forEach(builder::setServerConfig);
        try {
            return builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        stop();
        FileSystemUtils.deleteRecursively(directory);
    }
}
