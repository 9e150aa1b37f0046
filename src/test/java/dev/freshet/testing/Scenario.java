package dev.freshet.testing;

import static org.awaitility.Awaitility.await;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.Narrower;
import dev.freshet.capture.tap.Tap;
import dev.freshet.change.ChangeFeed;
import dev.freshet.database.Preparer;
import dev.freshet.gateway.GatewayConfiguration;
import dev.freshet.server.Node;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * A prepared database, a scripted site and a real gateway before it. Starting one takes seconds, so
 * a test class shares one, and each test uses rows of its own.
 */
public final class Scenario implements AutoCloseable {
    /** Products 1 to 100 at price 10, in categories 1 and 2; {@code /product/ID} shows one. */
    private static final String SHOP = """
            create table category (id int primary key, name text);
            create table product (id int primary key, category_id int, price int, views int default 0);
            insert into category values (1, 'Tea'), (2, 'Coffee');
            insert into product select n, 1 + n % 2, 10 from generate_series(1, 100) n""";

    public final TestDatabase db;
    public final ScriptedSite site;
    public final Visitor client;
    public final Visitor admin;
    public final Path dataDir;

    private final Map<String, Object> settings = new HashMap<>();
    private volatile Node gateway;

    public Scenario() {
        this(Map.of());
    }

    /** With further settings, by their full names. */
    public Scenario(Map<String, ?> more) {
        this(new TestDatabase(), more);
    }

    public Scenario(TestDatabase database, Map<String, ?> more) {
        db = database;
        db.commit(SHOP);
        new Preparer(db).apply();
        try {
            dataDir = Files.createTempDirectory("freshet-test");
            site = new ScriptedSite(this::connectThroughTap)
                    .page("/product/", "select price from product where id = {id}");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        settings.putAll(Map.of(
                "freshet.origin",
                "http://127.0.0.1:" + site.port(),
                "freshet.database",
                db.url(),
                "freshet.data-dir",
                dataDir.toString(),
                "freshet.port",
                0,
                "freshet.admin-port",
                0,
                "freshet.tap-port",
                0));
        settings.put("freshet.audit.enabled", false);
        settings.put("freshet.history.durable", false);
        settings.putAll(more);
        startGateway();
        settings.putAll(Map.of(
                "freshet.port",
                gateway.port(),
                "freshet.admin-port",
                gateway.adminPort(),
                "freshet.tap-port",
                bean(Tap.class).port()));
        client = new Visitor(gateway.port());
        admin = new Visitor(gateway.adminPort());
    }

    public Node gateway() {
        return gateway;
    }

    public <T> T bean(Class<T> type) {
        return gateway.context().getBean(type);
    }

    public Connection connectThroughTap() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + bean(Tap.class).port() + "/" + db.name(), db.properties());
    }

    /** Commits straight on the database, and returns once the gateway has applied it. */
    public void commit(String sql) {
        db.commit(sql);
        awaitApplied();
    }

    public void awaitApplied() {
        await().pollDelay(Duration.ZERO)
                .until(() -> bean(ChangeFeed.class).fence().join());
    }

    /** Asks for a page until it is a hit, with its joins narrowed. A commit that is not yet confirmed may refuse a fill. */
    public Visitor.Reply cache(String target) {
        Visitor.Reply hit = await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> client.get(target), Visitor.Reply::hit);
        bean(Narrower.class).caughtUp().join();
        return hit;
    }

    public void stopGateway() {
        gateway.close();
    }

    /** On the same ports as before, once there were any. */
    public void startGateway() {
        gateway = Node.start(GatewayConfiguration.class, settings);
        await().atMost(Duration.ofSeconds(30))
                .until(() -> bean(CacheManager.class).suspended() == null);
    }

    @Override
    public void close() throws SQLException, IOException {
        gateway.close();
        site.close();
        db.close();
        MoreFiles.deleteRecursively(dataDir, RecursiveDeleteOption.ALLOW_INSECURE);
    }
}
