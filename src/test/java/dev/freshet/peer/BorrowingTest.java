package dev.freshet.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.client.ClientReason;
import dev.freshet.core.Headers;
import dev.freshet.core.SetupException;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Outline;
import dev.freshet.mesh.Edition;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Seals;
import dev.freshet.testing.PeerDoor;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.TestMesh;
import dev.freshet.testing.Visitor;
import dev.freshet.testing.Wire;
import dev.freshet.upstream.Refiller;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Refills;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Three edges in a line, and a fourth that stands behind the first and names only the third. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BorrowingTest {
    static final String BORROWED = "freshet; fwd=miss; stored; detail=peer";
    static final String DOWNLOADED = "freshet; fwd=miss; stored";

    @AutoClose
    final Scenario shop = new Scenario();

    @AutoClose
    final TestMesh mesh = new TestMesh(
            4,
            Map.of(
                    "freshet.mesh.max-wait",
                    "1500ms",
                    "freshet.mesh.shun-for",
                    "1s",
                    "freshet.mesh.uplink-hops",
                    1,
                    "freshet.rules[0].path",
                    "/ruled/*",
                    "freshet.rules[0].set-headers.Cache-Control",
                    "max-age=600",
                    "freshet.rules[0].remove-headers",
                    "X-Backend",
                    "freshet.rules[1].path",
                    "/bypassed/*",
                    "freshet.rules[1].bypass",
                    true));

    final TestEdge west = mesh.start(0, shop.gateway().port());
    final TestEdge middle = mesh.start(1, shop.gateway().port(), 0);
    final TestEdge east = mesh.start(2, shop.gateway().port(), 1);
    final TestEdge behind = mesh.start(3, west.node.port(), 2);

    @BeforeEach
    void awaitEveryLink() {
        mesh.door(0).behave(PeerDoor.HONEST);
        IntStream.of(1, 2, 3).forEach(edge -> mesh.awaitPeers(edge, 1));
    }

    @Test
    void aBorrowedPageIsKeptUntilItChanges() {
        Visitor.Reply lent = west.cache("/product/1");

        Visitor.Reply borrowed = middle.client.get("/product/1").hasStatus(200).shows("price: 10");

        assertThat(borrowed.cacheStatus()).isEqualTo(BORROWED);
        for (String name : List.of("Content-Type", "ETag", "Cache-Control", "Freshet-EURL")) {
            assertThat(borrowed.response().headers().allValues(name)).containsExactly(lent.header(name));
        }
        assertThat(borrowed.header(Outline.HEADER)).isNull();
        middle.client.get("/product/1").isHit();
        assertThat(middle.admin.get("/actuator/prometheus").body())
                .contains("freshet_mesh_pages_total{source=\"peer\"}");

        shop.commit("update product set price = 11 where id = 1");
        middle.catchUp(shop);
        middle.client.get("/product/1").shows("price: 11");
    }

    @Test
    void aPageThatIsAHitAtTheGatewayIsBorrowedToo() throws IOException {
        Wire.get(west.node.port(), "/product/11");

        assertThat(Wire.get(middle.node.port(), "/product/11").head().header("Cache-Status"))
                .isEqualTo("freshet; hit, " + BORROWED);
    }

    @Test
    void aSearchGoesAsFarAsTheNearestCopyUpstreamAndNoFurther() {
        west.cache("/product/2");
        assertThat(east.client.get("/product/2").cacheStatus()).isEqualTo(DOWNLOADED);

        middle.cache("/product/3");
        assertThat(behind.client.get("/product/3").cacheStatus()).isEqualTo(BORROWED);
        assertThat(west.holds("/product/3"))
                .as("the edge on the way only relayed the outline")
                .isFalse();
        assertThat(east.holds("/product/3")).isFalse();
    }

    @Test
    void aRelayFollowsThePathThatItRemembers() {
        middle.cache("/product/4");
        behind.client.get("/product/4");
        int searches = mesh.count("searches");

        assertThat(east.client.get("/product/4").cacheStatus()).isEqualTo(BORROWED);

        assertThat(mesh.count("searches")).isEqualTo(searches);
        assertThat(mesh.count("path.hits")).isPositive();
    }

    @Test
    void whatNoPeerHasComesThroughTheTreeAndStaysOnTheWay() {
        assertThat(behind.client.get("/product/5").shows("price: 10").cacheStatus())
                .isEqualTo(DOWNLOADED);
        assertThat(west.holds("/product/5")).isTrue();
        assertThat(shop.site.renders("/product/5")).isEqualTo(1);
    }

    @Test
    void hostsAndVariantsAreNeverMixedUp() {
        shop.site.page("/greeting", visit -> {
            visit.header("Vary", "Accept-Language");
            return visit.sql("select price from product where id = 6")
                    + visit.exchange().getRequestHeaders().getFirst("Accept-Language");
        });
        shop.site.page(
                "/host",
                visit -> visit.sql("select price from product where id = 6")
                        + visit.exchange().getRequestHeaders().getFirst("Host"));
        west.cache("/greeting", "Accept-Language", "fr");
        west.cache("/host");

        assertThat(middle.client
                        .get("/greeting", "Accept-Language", "de")
                        .shows("\nde")
                        .cacheStatus())
                .isEqualTo(DOWNLOADED);
        assertThat(middle.client
                        .get("/greeting", "Accept-Language", "fr")
                        .shows("\nfr")
                        .cacheStatus())
                .isEqualTo(BORROWED);
        middle.client.get("/greeting", "Accept-Language", "de").isHit().shows("\nde");
        middle.client.get("/host").shows(":" + middle.node.port());
    }

    @Test
    void eachReaderGetsTheCodingThatItAskedFor() throws Exception {
        String text = "tea ".repeat(500);
        shop.site.page("/text/", visit -> visit.sql("select price from product where id = 7") + text);
        west.cache("/text/1", "Accept-Encoding", "gzip");
        west.cache("/text/2");

        Visitor.Reply plain = middle.client.get("/text/1").shows(text);
        HttpResponse<byte[]> packed = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(middle.client.url("/text/2")))
                                .version(HttpClient.Version.HTTP_1_1)
                                .header("Accept-Encoding", "gzip")
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray());

        assertThat(plain.cacheStatus()).isEqualTo(BORROWED);
        assertThat(packed.headers().firstValue("Cache-Status").orElseThrow()).endsWith(BORROWED);
        assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body()))).hasContent(plain.body());
    }

    @Test
    void filesAndMissingPagesAreBorrowedWithTheirOwnStatusAndLifetime() {
        shop.site.page("/app.js", visit -> {
            visit.header("Cache-Control", "max-age=600");
            return "run()";
        });
        shop.site.page("/gone", visit -> {
            visit.status(404);
            return visit.sql("select price from product where id = 999") + "no such tea";
        });
        west.cache("/app.js");
        west.cache("/gone");

        Visitor.Reply file = middle.client.get("/app.js").shows("run()");
        assertThat(file.cacheStatus()).isEqualTo(BORROWED);
        assertThat(file.header("Cache-Control")).isEqualTo("max-age=600");
        assertThat(middle.client.get("/gone").hasStatus(404).cacheStatus()).isEqualTo(BORROWED);
    }

    @Test
    void whatCannotBeSharedIsRenderedOnceAndNeverReachesAPeer() {
        shop.site.page("/private", visit -> {
            visit.header("Cache-Control", "private");
            return "mine, " + visit.exchange().getRequestHeaders().getFirst(Outline.HEADER);
        });
        west.cache("/product/8");
        int messages = mesh.door(0).requests.size();

        middle.client.get("/private").isNotCached(HttpReason.PRIVATE).shows("mine, null");
        middle.client.get("/product/8", "Cookie", "session=1").isNotCached(HttpReason.COOKIE);
        middle.client.get("/product/8", "Authorization", "Bearer x").isNotCached(HttpReason.AUTHORIZATION);

        assertThat(shop.site.renders("/private")).isEqualTo(1);
        assertThat(mesh.door(0).requests).hasSize(messages);
    }

    @Test
    void theSitesOwn226IsNotTakenForAnOutline() {
        shop.site.page("/feed", visit -> {
            visit.status(Outline.STATUS);
            visit.header(Outline.HEADER, Outline.VERSION);
            return "new entries";
        });

        middle.client.get("/feed").hasStatus(Outline.STATUS).shows("new entries");

        assertThat(shop.site.renders("/feed")).isEqualTo(1);
    }

    @Test
    void aPageThatIsKeptOnlyForRevalidationIsRenderedOnceForEachView() {
        shop.site.page("/clock", visit -> {
            visit.header("Cache-Control", "no-cache");
            visit.header("ETag", "\"" + shop.site.renders("/clock") + "\"");
            return "tick " + shop.site.renders("/clock");
        });

        middle.client.get("/clock").shows("tick 1");
        middle.client.get("/clock").shows("tick 2");
    }

    @Test
    void aPageThatIsFetchedAheadIsBorrowedToo() {
        west.cache("/product/9");
        int loans = mesh.count("pages", "source", "peer");

        middle.bean(Refiller.class)
                .refill(new Refills.Name(
                        new Resource("http", "127.0.0.1:" + middle.node.port(), new PageUrl("/product/9")),
                        Headers.NONE));

        middle.client.get("/product/9").isHit().shows("price: 10");
        assertThat(mesh.count("pages", "source", "peer")).isEqualTo(loans + 1);
    }

    @Test
    void aPageThatAReportOvertakesAtThePeerIsNotKept() {
        west.cache("/product/10");
        mesh.door(0).behave(PeerDoor.lying(TestMesh.SECRET, page -> {
            shop.commit("update product set price = 11 where id = 10");
            middle.catchUp(shop);
            return page;
        }));

        middle.client.get("/product/10").isNotCached(ClientReason.OVERTAKEN_BY_REPORT);

        mesh.door(0).behave(PeerDoor.HONEST);
        middle.client.get("/product/10").shows("price: 11");
    }

    @Test
    void everyKindOfLieIsCountedAndCostsOnlyADownload() {
        List<PeerDoor.Conduct> lies = List.of(
                PeerDoor.lying(TestMesh.SECRET, page -> "price: 99\n".getBytes(StandardCharsets.UTF_8)),
                PeerDoor.lying(TestMesh.SECRET, page -> new byte[1 << 20]),
                (request, reply, exchange) -> PeerDoor.send("price: 99\n".getBytes(StandardCharsets.UTF_8), exchange));
        int id = 20;
        for (PeerDoor.Conduct lie : lies) {
            awaitEveryLink();
            String target = "/product/" + id++;
            west.cache(target);
            int before = mesh.count("lies");
            mesh.door(0).behave(lie);

            assertThat(middle.client.get(target).shows("price: 10").cacheStatus())
                    .isEqualTo(DOWNLOADED);

            assertThat(mesh.count("lies")).isEqualTo(before + 1);
            mesh.awaitPeers(1, 0);
        }
    }

    @Test
    void aPeerThatHangsIsWaitedForOnce() {
        west.cache("/product/30");
        west.cache("/product/31");
        int searches = mesh.count("searches");
        mesh.door(0).behave((request, reply, exchange) -> new CountDownLatch(1).await());

        assertThat(middle.client.get("/product/30").shows("price: 10").cacheStatus())
                .isEqualTo(DOWNLOADED);
        mesh.awaitPeers(1, 0);
        assertThat(middle.client.get("/product/31").cacheStatus()).isEqualTo(DOWNLOADED);

        assertThat(mesh.count("searches")).isEqualTo(searches + 1);
    }

    @Test
    void aPeerThatDripsIsGivenUp() {
        shop.site.page("/drip/", visit -> visit.sql("select price from product where id = 32") + "x".repeat(5000));
        west.cache("/drip/1");
        west.cache("/drip/2");
        mesh.door(0).behave((request, reply, exchange) -> {
            exchange.sendResponseHeaders(200, reply.length);
            for (byte next : reply) {
                exchange.getResponseBody().write(next);
                exchange.getResponseBody().flush();
                Thread.sleep(reply.length > 5000 ? 50 : 0);
            }
        });

        assertThat(middle.client.get("/drip/1").shows("price: 10").cacheStatus())
                .isEqualTo(DOWNLOADED);
        mesh.awaitPeers(1, 1);
        assertThat(middle.client.get("/drip/2").shows("price: 10").cacheStatus())
                .isEqualTo(DOWNLOADED);
        mesh.awaitPeers(1, 0);
    }

    @Test
    void aPeerThatHasJustStartedMayBeSlowerThanTheWait() {
        try (var cold = new TestMesh(2, Map.of("freshet.mesh.max-wait", "200ms"))) {
            TestEdge borrower = cold.start(1, shop.gateway().port(), 0);
            cold.start(0, shop.gateway().port()).cache("/product/33");
            cold.awaitPeers(1, 1);
            cold.door(0).behave((request, reply, exchange) -> {
                Thread.sleep(250);
                PeerDoor.send(reply, exchange);
            });

            assertThat(borrower.client.get("/product/33").cacheStatus()).isEqualTo(BORROWED);

            cold.edge(0).cache("/product/34");
            assertThat(borrower.client.get("/product/34").cacheStatus())
                    .as("but only once")
                    .isEqualTo(DOWNLOADED);
        }
    }

    @Test
    void anOutlineThatAVisitorAsksForIsKeptNowhereAndObeysTheEdgesRules() {
        for (String route : List.of("/plain/", "/ruled/", "/bypassed/")) {
            shop.site.page(route, visit -> {
                visit.header("X-Backend", "db-7");
                return visit.sql("select price from product where id = 35");
            });
        }
        for (String target : List.of("/plain/1", "/ruled/1")) {
            west.cache(target + "0");

            Visitor.Reply outline =
                    west.client.get(target, Outline.HEADER, Outline.VERSION).hasStatus(Outline.STATUS);

            assertThat(outline.header("Cache-Control")).contains("no-store");
            assertThat(outline.header("Vary")).isEqualTo(Outline.HEADER);
            assertThat(outline.body().contains("db-7")).isEqualTo(target.equals("/plain/1"));
            west.client.get(target).hasStatus(200).shows("price: 10");
        }
        west.client.get("/bypassed/1");
        west.client.get("/bypassed/1", Outline.HEADER, Outline.VERSION).hasStatus(200);
    }

    @Test
    void aLenderHoldsNoMoreThanItHasRoomFor() throws Exception {
        byte[] body = west.cache("/product/36").body().getBytes(StandardCharsets.UTF_8);
        Edition page = Edition.of(new PageUrl("/product/36").eurl(), body);
        Seals seals = new Seals(TestMesh.SECRET, new Random(2));
        long name = tellWest(seals, 0, new Message.Greeting()).from();
        int refused = mesh.count("refused", "reason", "limit");

        for (int length : new int[] {Integer.MAX_VALUE, 0, body.length}) {
            var take = new Message.Take(new Edition(page.page(), length, page.sha256()), 1, 1, Duration.ZERO);
            assertThat(tellWest(seals, name, take).message())
                    .isInstanceOf(length == body.length ? Message.Delivery.class : Message.Nothing.class);
        }

        assertThat(mesh.count("refused", "reason", "limit")).isEqualTo(refused + 1);
    }

    Seals.Letter tellWest(Seals seals, long name, Message message) throws Exception {
        byte[] request = seals.request(name, message);
        return (Seals.Letter) seals.openReply(
                request, PeerDoor.post(west.node.port(), request).body());
    }

    @Test
    void strangersAndReplaysAreRefusedAndTheSecretNeverTravels() throws Exception {
        west.cache("/product/40");
        middle.client.get("/product/40");
        List<byte[]> heard = mesh.door(0).requests;
        int port = west.node.port();

        assertThat(PeerDoor.post(port, heard.get(heard.size() - 1)).statusCode())
                .isEqualTo(403);
        assertThat(PeerDoor.post(port, new Seals("guess", new Random(1)).request(0, new Message.Greeting()))
                        .statusCode())
                .isEqualTo(403);

        assertThat(mesh.count("refused", "reason", "replayed")).isEqualTo(1);
        assertThat(mesh.count("refused", "reason", "forged")).isEqualTo(1);
        assertThat(heard)
                .noneMatch(request -> new String(request, StandardCharsets.ISO_8859_1).contains(TestMesh.SECRET));
        assertThat(PeerDoor.post(shop.gateway().port(), new byte[1]).statusCode())
                .isEqualTo(404);
    }

    @Test
    void aBadSetUpNamesItsCause() {
        String peer = mesh.door(0).url();
        assertThatThrownBy(() -> new TestEdge(shop.gateway().port(), Map.of("freshet.peer", peer)))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("--peer needs --mesh-secret");
        assertThatThrownBy(() -> new TestEdge(
                        shop.gateway().port(),
                        Map.of("freshet.peer", peer + "/path", "freshet.mesh.secret", TestMesh.SECRET)))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("--peer must be");
    }
}
