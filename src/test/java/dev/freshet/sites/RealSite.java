package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.FillReason;
import dev.freshet.cache.Narrower;
import dev.freshet.capture.tap.Tap;
import dev.freshet.change.ChangeFeed;
import dev.freshet.database.Preparer;
import dev.freshet.gateway.GatewayConfiguration;
import dev.freshet.server.Node;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.Visitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.FileSystemResource;

/** A site from Debian's packages, behind a gateway that has the site's recipe from {@code config/}. */
final class RealSite implements AutoCloseable {
    final TestDatabase db;
    final Visitor stranger;

    private final String name;
    private final Path home;
    private final Node gateway;
    private final Process origin;

    RealSite(String name, String... neededFiles) throws Exception {
        Programs.require(neededFiles);
        this.name = name;
        db = new TestDatabase();
        home = Files.createTempDirectory("freshet-" + name);
        int port = Programs.freePort();

        Process installer = start("install", db.host(), db.port(), port);
        assertThat(installer.onExit().get(5, TimeUnit.MINUTES).exitValue())
                .as(Files.readString(log()))
                .isZero();
        new Preparer(db).apply();

        gateway = Node.start(GatewayConfiguration.class, settings(port));
        origin = start("serve", "127.0.0.1", bean(Tap.class).port(), port);
        Programs.awaitListening(origin, port, log());
        await().atMost(Duration.ofSeconds(30))
                .until(() -> bean(CacheManager.class).suspended() == null);
        stranger = new Visitor(gateway.port());
    }

    Person person() {
        return new Person(stranger);
    }

    /** Asks for a page until it is a hit. A site's first renders may write, which refuses their own fills. */
    Visitor.Reply cache(String target, String... headers) {
        Visitor.Reply reply = stranger.get(target, headers);
        for (int tries = 0; tries < 8 && !reply.hit(); tries++) {
            bean(ChangeFeed.class).fence().join();
            reply = stranger.get(target, headers);
        }
        bean(Narrower.class).caughtUp().join();
        return reply.isHit();
    }

    /** Whether a page is stored by its route's first render, which takes a read that carries the request's id. */
    boolean tagsItsSql(String targetOnNewRoute) {
        return !stranger.get(targetOnNewRoute).cacheStatus().contains(FillReason.ROUTE_UNPROVEN.code())
                && cache(targetOnNewRoute).hit();
    }

    private <T> T bean(Class<T> type) {
        return gateway.context().getBean(type);
    }

    private Map<String, Object> settings(int originPort) throws IOException {
        var recipe = (EnumerablePropertySource<?>) new YamlPropertySourceLoader()
                .load(name, new FileSystemResource("config/" + name + ".yaml"))
                .get(0);
        Map<String, Object> settings = new HashMap<>();
        for (String key : recipe.getPropertyNames()) {
            settings.put(key, recipe.getProperty(key));
        }
        settings.put("freshet.origin", "http://127.0.0.1:" + originPort);
        settings.put("freshet.database", db.url());
        settings.put("freshet.data-dir", home.resolve("freshet").toString());
        Stream.of("port", "admin-port", "tap-port").forEach(port -> settings.put("freshet." + port, 0));
        return settings;
    }

    private Process start(String verb, String dbHost, int dbPort, int httpPort) throws IOException {
        Path script =
                Path.of("src/test/resources/dev/freshet/sites", name, "run").toAbsolutePath();
        var builder = new ProcessBuilder("bash", script.toString(), verb)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile());
        builder.environment()
                .putAll(Map.of(
                        "DB_HOST", dbHost, "DB_PORT", "" + dbPort, "DB_NAME", db.name(), "HTTP_PORT", "" + httpPort));
        return builder.start();
    }

    private Path log() {
        return home.resolve("output.log");
    }

    @Override
    public void close() throws SQLException, IOException {
        Programs.stop(origin);
        gateway.close();
        db.close();
        MoreFiles.deleteRecursively(home, RecursiveDeleteOption.ALLOW_INSECURE);
    }
}
