package dev.freshet.testing;

import static org.awaitility.Awaitility.await;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.edge.EdgeConfiguration;
import dev.freshet.report.Ledger;
import dev.freshet.report.Stamp;
import dev.freshet.server.Node;
import dev.freshet.store.PageStore;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A real edge on loopback. */
public final class TestEdge implements AutoCloseable {
    public final Node node;
    public final Visitor client;
    public final Visitor admin;

    /** Returns once the edge is ready. Further settings go by their full names. */
    public TestEdge(int upstreamPort, Map<String, ?> more) {
        Map<String, Object> settings = new HashMap<>(Map.of(
                "freshet.upstream",
                "http://127.0.0.1:" + upstreamPort,
                "freshet.server.address",
                "127.0.0.1",
                "freshet.port",
                0,
                "freshet.admin-port",
                0));
        settings.putAll(more);
        node = Node.start(EdgeConfiguration.class, settings);
        client = new Visitor(node.port());
        admin = new Visitor(node.adminPort());
        eventually(this::isReady);
    }

    public static void eventually(BooleanSupplier condition) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(15))
                .until(condition::getAsBoolean);
    }

    public boolean isReady() {
        return admin.get("/actuator/health/readiness").response().statusCode() == 200;
    }

    public <T> T bean(Class<T> type) {
        return node.context().getBean(type);
    }

    /** Asks for a page until it is a hit here. */
    public Visitor.Reply cache(String target, String... headers) {
        eventually(() -> client.get(target, headers).hit());
        return client.get(target, headers);
    }

    /** Whether a page is stored here, found out without asking for it. */
    public boolean holds(String target) {
        return bean(PageStore.class)
                .all()
                .anyMatch(page -> page.resource().url().typeA().equals(target));
    }

    /** Returns once this edge has applied all that the gateway has reported. */
    public void catchUp(Scenario scenario) {
        Stamp now = scenario.bean(Ledger.class).current();
        eventually(() -> bean(ReportSource.class).since(now) instanceof ReportSource.Issued issued
                && issued.report().epoch() == now.epoch()
                && issued.report().to() >= now.counter());
    }

    @Override
    public void close() {
        node.close();
    }
}
