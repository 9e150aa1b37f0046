package dev.freshet.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** The one PostgreSQL that tests share: in a container where Docker runs, embedded elsewhere. */
record PostgresServer(String host, int port) {
    static final Map<String, String> SETTINGS = Map.of(
            "wal_level",
            "logical",
            "synchronous_commit",
            "on",
            "fsync",
            "off",
            "max_replication_slots",
            "40",
            "max_wal_senders",
            "40",
            "timezone",
            "UTC");

    static final PostgresServer SHARED = hasDocker() ? inContainer() : embedded();

    private static boolean hasDocker() {
        boolean configured = System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
        return configured && DockerClientFactory.instance().isDockerAvailable();
    }

    private static PostgresServer inContainer() {
        List<String> command = new ArrayList<>(List.of("postgres"));
        SETTINGS.forEach((name, value) -> command.addAll(List.of("-c", name + "=" + value)));
        var container = new PostgreSQLContainer("postgres:"
                        + System.getProperty("postgres.version", "17").split("\\.", -1)[0])
                .withUsername("postgres")
                .withEnv("POSTGRES_HOST_AUTH_METHOD", "trust")
                .withCommand(command.toArray(String[]::new));
        container.start();
        return new PostgresServer(container.getHost(), container.getFirstMappedPort());
    }

    private static PostgresServer embedded() {
        var builder = EmbeddedPostgres.builder();
        SETTINGS.forEach(builder::setServerConfig);
        try {
            return new PostgresServer("127.0.0.1", builder.start().getPort());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
