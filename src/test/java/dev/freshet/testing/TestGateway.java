package dev.freshet.testing;

import dev.freshet.capture.tap.Tap;
import dev.freshet.gateway.GatewayConfiguration;
import dev.freshet.server.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/** One of several gateways before a prepared database, with a site of its own. {@code /product/ID} shows a price. */
public final class TestGateway implements AutoCloseable {
    public final ScriptedSite site;
    public final Node node;
    public final Visitor client;
    private final TestDatabase db;

    /** Returns before the gateway is ready. Further settings go by their full names. */
    public TestGateway(TestDatabase db, Path dataDir, Map<String, ?> more) throws IOException {
        this.db = db;
        site = new ScriptedSite(this::connectThroughTap).page("/product/", "select price from product where id = {id}");
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("freshet.origin", "http://127.0.0.1:" + site.port());
        settings.put("freshet.database", db.url());
        settings.put("freshet.data-dir", dataDir.toString());
        settings.put("freshet.server.address", "127.0.0.1");
        settings.putAll(Map.of("freshet.port", 0, "freshet.admin-port", 0, "freshet.tap-port", 0));
        node = Node.start(GatewayConfiguration.class, settings);
        client = new Visitor(node.port());
    }

    public <T> T bean(Class<T> type) {
        return node.context().getBean(type);
    }

    private Connection connectThroughTap() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + bean(Tap.class).port() + "/" + db.name(), db.properties());
    }

    @Override
    public void close() {
        node.close();
        site.close();
    }
}
