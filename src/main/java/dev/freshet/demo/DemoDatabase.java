package dev.freshet.demo;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.SetupException;
import dev.freshet.database.Database;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.springframework.util.FileSystemUtils;

/** The demo's own PostgreSQL, on a free port of loopback. */
final class DemoDatabase implements Database, AutoCloseable {
    static final String USER = "postgres";
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Map<String, String> SETTINGS = Map.of(
            "wal_level", "logical",
            // The library turns this off, which would delay each change by up to 400 ms.
            "synchronous_commit", "on",
            "listen_addresses", "127.0.0.1",
            "unix_socket_directories", "",
            "max_connections", "60",
            "max_slot_wal_keep_size", "1GB");

    private final EmbeddedPostgres server;

    private DemoDatabase(EmbeddedPostgres server) {
        this.server = server;
    }

    /** Starts the cluster in this folder, making it first if need be, and clears what a killed demo left. */
    static DemoDatabase start(Folder folder) throws IOException, SQLException {
        Path cluster = folder.path().resolve("demo-postgres");
        stopOrphan(cluster);
        if (!Files.exists(cluster.resolve("postmaster.opts"))) {
            // No server ever ran here, so it is at most half made.
            FileSystemUtils.deleteRecursively(cluster);
        }
        var database = new DemoDatabase(launch(cluster, folder.path().resolve("demo-postgres.log")));
        try (Connection connection = database.connect();
                var statement = connection.createStatement()) {
            statement.execute("select pg_drop_replication_slot(slot_name) from pg_replication_slots");
        } catch (SQLException e) {
            database.close();
            throw e;
        }
        return database;
    }

    private static EmbeddedPostgres launch(Path cluster, Path log) throws IOException {
        Files.write(log, new byte[0]);
        var builder = EmbeddedPostgres.builder()
                .setDataDirectory(cluster)
                .setCleanDataDirectory(false)
                // It must outlive the gateway, which drops its slot as it stops.
                .setRegisterShutdownHook(false)
                .setPGStartupWait(PATIENCE)
                .setLocaleConfig("locale", "C")
                .setOutputRedirector(Redirect.appendTo(log.toFile()))
                .setErrorRedirector(Redirect.appendTo(log.toFile()));
        SETTINGS.forEach(builder::setServerConfig);
        try {
            return builder.start();
        } catch (IOException | IllegalStateException e) {
            String why = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.matches(".*(error:|FATAL:|PANIC:).*"))
                    .findFirst()
                    .orElse(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
            String remedy =
                    why.contains("as root") ? "run the demo as another user" : "try a new --data-dir on a local disk";
            throw new SetupException("The demo's PostgreSQL did not start (" + why + "); " + remedy + ".", e);
        }
    }

    /** PostgreSQL outlives a demo that was killed. It is stopped only once it has named this cluster as its own. */
    private static void stopOrphan(Path cluster) throws IOException {
        Path pidFile = cluster.resolve("postmaster.pid");
        List<String> lines =
                Files.exists(pidFile) ? Files.readAllLines(pidFile, StandardCharsets.ISO_8859_1) : List.of();
        if (lines.size() < 4) {
            return;
        }
        Optional<ProcessHandle> postmaster =
                ProcessHandle.of(Long.parseLong(lines.get(0).strip()));
        if (postmaster.isEmpty()) {
            return;
        }
        String url = jdbcUrl(Integer.parseInt(lines.get(3).strip())) + "?loginTimeout=5";
        try (Connection connection = DriverManager.getConnection(url, USER, "");
                var statement = connection.createStatement();
                ResultSet home = statement.executeQuery("show data_directory")) {
            if (!home.next() || !Files.isSameFile(Path.of(home.getString(1)), cluster)) {
                return;
            }
            // After SIGTERM it takes no new sessions, and ends with the last one.
            postmaster.get().destroy();
            statement.execute("select pg_terminate_backend(pid) from pg_stat_activity"
                    + " where client_port is not null and pid <> pg_backend_pid()");
        } catch (SQLException e) {
            // The file is stale, which PostgreSQL mends as it starts.
            return;
        }
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (Files.exists(pidFile) && System.nanoTime() - deadline < 0) {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
        }
    }

    /** As psql and {@code --database} take it. */
    String url() {
        return "postgresql://" + USER + "@127.0.0.1:" + server.getPort() + "/postgres";
    }

    /** The same database by way of another port, such as the tap's. */
    static String jdbcUrl(int port) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    @Override
    public String jdbcUrl() {
        return jdbcUrl(server.getPort());
    }

    @Override
    public Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("user", USER);
        return properties;
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
