package dev.freshet.edge;

import static dev.freshet.testing.TestEdge.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import dev.freshet.lease.Holdings;
import dev.freshet.report.ReportLog;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import dev.freshet.upstream.Messages;
import dev.freshet.url.PageUrl;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Two registered edges before a gateway. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RegisteredEdgesTest {
    static final String SECRET = "a-secret-for-these-tests";
    static final String[] SHOP = {"X-Forwarded-Host", "shop.example"};

    @AutoClose
    final Scenario shop = new Scenario(Map.of("freshet.edge.secret", SECRET, "freshet.edge.push-interval", "50ms"));

    @AutoClose
    final Cable cable = new Cable(shop.gateway().port());

    @AutoClose
    final TestEdge north = edge("north", cable.port(), Map.of());

    @AutoClose
    final TestEdge south = edge("south", shop.gateway().port(), Map.of());

    RegisteredEdgesTest() throws IOException {}

    static TestEdge edge(String name, int upstream, Map<String, ?> more) {
        Map<String, Object> settings = new HashMap<>(Map.of(
                "freshet.edge.name", name,
                "freshet.edge.secret", SECRET,
                "freshet.server.trusted-proxies", "127.0.0.1"));
        settings.putAll(more);
        return new TestEdge(upstream, settings);
    }

    /** Returns once the edge's upstream has counted these pages. */
    static void awaitRegistered(TestEdge edge, String... targets) {
        eventually(() -> {
            edge.bean(Follower.class).polling().wake();
            return Stream.of(targets)
                    .allMatch(target -> edge.bean(Holdings.class).isRegistered(new PageUrl(target).eurl()));
        });
    }

    /** A hit whose download was a hit at the gateway too, and so cost no render of its own. */
    static Visitor.Reply cameRendered(Visitor.Reply reply) {
        assertThat(reply.header("Cache-Status")).isEqualTo("freshet; hit, freshet; hit");
        return reply;
    }

    static JsonNode listed(Visitor admin, String name) {
        return JsonMapper.shared()
                .readTree(admin.get("/api/edges").hasStatus(200).body())
                .valueStream()
                .filter(edge -> edge.path("name").asString().equals(name))
                .findAny()
                .orElseGet(JsonMapper.shared()::missingNode);
    }

    @Test
    void aHotPageIsRenderedOnceAndPushedWhileAColdOneWaitsForItsReader() {
        north.cache("/product/1", SHOP);
        north.cache("/product/2", SHOP);
        south.cache("/product/1", SHOP);
        awaitRegistered(north, "/product/1", "/product/2");
        awaitRegistered(south, "/product/1");

        shop.commit("update product set price = 11 where id in (1, 2)");

        for (TestEdge edge : List.of(north, south)) {
            edge.catchUp(shop);
            eventually(() -> edge.holds("/product/1"));
            cameRendered(edge.client.get("/product/1", SHOP)).shows("price: 11");
        }
        north.client.get("/product/2", SHOP).isStored().shows("price: 11");
    }

    @Test
    void aPushedPageKeepsToItsVariantAndIsDroppedLikeAnyOther() {
        shop.site.page("/greeting", visit -> {
            visit.header("Vary", "Accept-Language");
            return visit.exchange().getRequestHeaders().getFirst("Accept-Language") + " "
                    + visit.sql("select price from product where id = 3");
        });
        north.cache("/greeting", "Accept-Language", "de");
        south.cache("/greeting", "Accept-Language", "fr");
        awaitRegistered(north, "/greeting");
        awaitRegistered(south, "/greeting");

        for (int price = 11; price <= 12; price++) {
            shop.commit("update product set price = " + price + " where id = 3");
            north.catchUp(shop);
            eventually(() -> north.holds("/greeting"));
            north.client.get("/greeting", "Accept-Language", "de").isHit().shows("de price: " + price);
        }
        north.client.get("/greeting", "Accept-Language", "fr").isStored().shows("fr price: 12");
        north.client.get("/greeting", "Accept-Language", "de", "Cookie", "id=1").isNotCached(HttpReason.COOKIE);
    }

    @Test
    void aPageThatHasTurnedPrivateIsNotPushed() {
        shop.site.page("/offer", visit -> {
            String price = visit.sql("select price from product where id = 4");
            visit.header("Cache-Control", price.contains("10") ? "public" : "private");
            return price;
        });
        for (TestEdge edge : List.of(north, south)) {
            edge.cache("/offer", SHOP);
            edge.cache("/product/4", SHOP);
            awaitRegistered(edge, "/offer", "/product/4");
        }
        int renders = shop.site.renders("/offer");

        shop.commit("update product set price = 11 where id = 4");
        north.catchUp(shop);
        eventually(() -> north.holds("/product/4") && shop.site.renders("/offer") > renders);

        north.client.get("/offer", SHOP).isNotCached(HttpReason.PRIVATE);
    }

    @Test
    void afterALongAbsenceOnlyWhatChangedIsLost() throws IOException {
        north.cache("/product/5");
        north.cache("/product/6");
        shop.cache("/product/7");
        awaitRegistered(north, "/product/5", "/product/6");

        cable.pull();
        shop.commit("update product set price = 11 where id in (5, 7)");
        south.catchUp(shop);
        south.cache("/product/7");
        awaitRegistered(south, "/product/7"); // its poll brings the gateway's counters up to date
        ReportLog reports = shop.bean(ReportLog.class);
        IntStream.rangeClosed(0, reports.schedule().window()).forEach(interval -> reports.ir());
        assertThat(reports.since(null).segments()).isEmpty();
        cable.plugIn();
        north.catchUp(shop);

        north.client.get("/product/6").isHit();
        north.client.get("/product/5").isStored().shows("price: 11");
    }

    @Test
    void aRestartedGatewayLearnsTheRegistersAgain() {
        south.cache("/product/8");
        awaitRegistered(south, "/product/8");
        int pages = listed(shop.admin, "south").path("pages").asInt();

        shop.stopGateway();
        shop.startGateway();

        eventually(() -> listed(shop.admin, "south").path("pages").asInt(0) >= pages);
        assertThat(pages).isPositive();
        assertThat(listed(shop.admin, "south").path("leaseLeftMillis").asLong()).isBetween(1L, 600_000L);
        north.catchUp(shop);
        south.catchUp(shop);
    }

    @Test
    void anEdgeMovesToItsFallbackWithItsCopiesAndItsRegister() throws IOException {
        try (Cable own = new Cable(shop.gateway().port());
                TestEdge west = edge(
                        "west",
                        own.port(),
                        Map.of(
                                "freshet.edge.fallbacks",
                                south.client.url(""),
                                "freshet.edge.hand-off-after",
                                "10ms"))) {
            west.cache("/product/9");
            west.cache("/product/10");

            own.pull();
            eventually(() -> listed(south.admin, "west").path("pages").asInt(0) == 2);
            shop.commit("update product set price = 11 where id = 9");
            west.catchUp(shop);

            west.client.get("/product/10").isHit();
            west.client.get("/product/9").shows("price: 11");
        }
    }

    @Test
    void anEdgeWithTheWrongSecretIsNotRegisteredAndStillFresh() {
        try (TestEdge stranger =
                edge("stranger", shop.gateway().port(), Map.of("freshet.edge.secret", "some-other-long-secret"))) {
            stranger.cache("/product/11");
            shop.commit("update product set price = 11 where id = 11");
            stranger.catchUp(shop);

            stranger.client.get("/product/11").shows("price: 11");
            assertThat(listed(shop.admin, "stranger").isMissingNode()).isTrue();
        }
    }

    @Test
    void theRoutesRefuseStrangersAndNonsense() {
        shop.client.post(Messages.POLL, "{}").hasStatus(403);
        shop.client
                .get(Messages.LIST + "?after=0", "Authorization", "Bearer wrong")
                .hasStatus(403);
        for (String body : List.of("", "null", "{}", "[1]", "{\"nonce\":\"a\",\"since\":null,\"renewal\":null}")) {
            shop.client
                    .post(Messages.POLL, body, "Authorization", "Bearer " + SECRET)
                    .hasStatus(400);
        }
    }
}
