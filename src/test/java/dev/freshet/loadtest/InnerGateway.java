package dev.freshet.loadtest;

import dev.freshet.cache.CacheManager;
import dev.freshet.gateway.GatewayConfiguration;
import dev.freshet.server.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;

/** A gateway inside this process, for the rows that have to look into it. */
record InnerGateway(Node node, ItemSite site) {
    static InnerGateway start(Bench bench, int items) throws Exception {
        int tapPort = Child.freePort();
        ItemSite site = bench.own(new ItemSite(bench.postgres, items, tapPort));
        Node node = bench.own(Node.start(
                GatewayConfiguration.class,
                Map.of(
                        "freshet.origin",
                        "http://127.0.0.1:" + site.port(),
                        "freshet.database",
                        site.databaseUrl(),
                        "freshet.data-dir",
                        bench.folder("freshet").toString(),
                        "freshet.server.address",
                        "127.0.0.1",
                        "freshet.port",
                        0,
                        "freshet.admin-port",
                        0,
                        "freshet.tap-port",
                        tapPort)));
        InnerGateway gateway = new InnerGateway(node, site);
        org.awaitility.Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> gateway.manager().suspended() == null);
        return gateway;
    }

    CacheManager manager() {
        return node.context().getBean(CacheManager.class);
    }

    /** Caches the 1 KB pages of these items, and has each served once. */
    void fill(int from, int to) throws IOException, InterruptedException {
        for (int id = from; id < to; id++) {
            Answer.cache(node.port(), ItemSite.target(id, 1));
            Answer.page(node.port(), ItemSite.target(id, 1));
        }
    }
}
