package dev.freshet.demo;

import com.google.common.io.Closer;
import dev.freshet.database.Preparer;
import dev.freshet.demo.shop.SampleData;
import dev.freshet.demo.shop.Shop;
import dev.freshet.edge.EdgeConfiguration;
import dev.freshet.gateway.GatewayConfiguration;
import dev.freshet.server.Node;
import dev.freshet.server.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Starts the demo's parts in order, and stops them in reverse. */
public final class Demo implements AutoCloseable {
    private static final Map<String, Object> STORE_FINDER = Map.of(
            "freshet.places.rules[0].path", "/stores/near",
            "freshet.places.rules[0].latitude", "lat",
            "freshet.places.rules[0].longitude", "lon");

    private final Closer parts;
    private final Addresses addresses;

    private Demo(Closer parts, Addresses addresses) {
        this.parts = parts;
        this.addresses = addresses;
    }

    /**
     * Returns once pages can be cached. If a part fails to start, the others are stopped again.
     *
     * @param dataDir a folder to keep everything in, or null for a temporary one
     * @param settings the gateway's settings by their full names, such as {@code freshet.port}
     * @param traffic whether the demo reads and edits its own shop
     */
    public static Demo start(@Nullable Path dataDir, Map<String, Object> settings, boolean traffic) {
        Closer parts = Closer.create();
        try {
            return new Demo(parts, startParts(parts, dataDir, settings, traffic));
        } catch (IOException | SQLException | RuntimeException e) {
            try {
                parts.close();
            } catch (IOException | RuntimeException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
    }

    private static Addresses startParts(
            Closer parts, @Nullable Path dataDir, Map<String, Object> settings, boolean traffic)
            throws IOException, SQLException {
        Folder folder = Folder.open(dataDir);
        parts.register(folder::close);

        DemoDatabase database = DemoDatabase.start(folder);
        parts.register(database::close);
        try (Connection connection = database.connect()) {
            SampleData.install(connection);
        }
        new Preparer(database).apply();

        // The shop comes first, so that a gateway that is ready has an origin. It connects only when asked for a page.
        int tapPort = Loopback.freePort();
        var shop = Shop.start(Map.of(
                "freshet.enabled",
                false,
                "server.port",
                0,
                "spring.datasource.url",
                DemoDatabase.jdbcUrl(tapPort),
                "spring.datasource.username",
                DemoDatabase.USER));
        parts.register(shop);
        URI origin = URI.create("http://127.0.0.1:" + shop.getEnvironment().getRequiredProperty("local.server.port"));

        Map<String, Object> properties = new HashMap<>(settings);
        // Anyone who reaches the shop can edit it.
        properties.putIfAbsent("freshet.server.address", "127.0.0.1");
        properties.put("freshet.origin", origin.toString());
        properties.put("freshet.database", database.url());
        properties.put("freshet.tap-port", tapPort);
        properties.put("freshet.data-dir", folder.path().toString());
        properties.putIfAbsent("freshet.phone.inject", true);
        if (settings.keySet().stream().noneMatch(name -> name.startsWith("freshet.places.rules"))) {
            properties.putAll(STORE_FINDER);
        }
        // Reports by area are for one gateway alone.
        properties.putIfAbsent(
                "freshet.geo.enabled", settings.keySet().stream().noneMatch(name -> name.startsWith("freshet.kafka.")));
        // An edge with an area cannot register.
        if (!settings.containsKey("freshet.area")) {
            properties.putIfAbsent("freshet.edge.secret", UUID.randomUUID().toString());
        }
        Node gateway = Node.start(GatewayConfiguration.class, properties);
        parts.register(gateway::close);
        Ports ports = gateway.context().getBean(Ports.class);
        Loopback.awaitReady(ports.adminUri());

        Node edge = Node.start(EdgeConfiguration.class, forEdge(properties, ports.uri()));
        parts.register(edge::close);
        Ports edgePorts = edge.context().getBean(Ports.class);
        // Under TLS the edge may not trust the gateway's certificate. It says so, and the rest still works.
        if (ports.uri().getScheme().equals("http")) {
            Loopback.awaitReady(edgePorts.adminUri());
        }

        if (traffic) {
            parts.register(new Traffic(URI.create("http://127.0.0.1:" + ports.port()), database)::close);
        }
        return new Addresses(ports.uri(), edgePorts.uri(), ports.adminUri(), origin, database.url(), folder.path());
    }

    /** The gateway's settings, and so its rules and its secret, less what only a gateway has. */
    private static Map<String, Object> forEdge(Map<String, Object> gateway, URI upstream) {
        Map<String, Object> properties = new HashMap<>(gateway);
        List.of("freshet.origin", "freshet.database", "freshet.data-dir").forEach(properties::remove);
        properties.put("freshet.upstream", upstream.toString());
        properties.put("freshet.port", 0);
        properties.put("freshet.admin-port", 0);
        properties.putIfAbsent("freshet.edge.name", "demo");
        return properties;
    }

    public Addresses addresses() {
        return addresses;
    }

    @Override
    public void close() throws IOException {
        parts.close();
    }
}
