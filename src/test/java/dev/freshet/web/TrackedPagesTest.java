package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.FillReason;
import dev.freshet.cache.Render;
import dev.freshet.http.Body;
import dev.freshet.http.ContentCoding;
import dev.freshet.http.HttpReason;
import dev.freshet.store.Page;
import dev.freshet.web.FakeTracker.Trouble;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TrackedPagesTest {
    private static final String LONG = "tea ".repeat(500);

    @AutoClose
    private final CachedSite site = new CachedSite("");

    @Test
    void bothUrlTypesNameOnePage() {
        var miss = site.get("/calculate.php!v1=2&v2=3.html");
        var hit = site.get("/calculate.php?v1=2&v2=3").shows("render 1");

        assertThat(site.last().target()).isEqualTo("/calculate.php?v1=2&v2=3");
        assertThat(List.of(miss.cacheStatus(), hit.cacheStatus()))
                .containsExactly("freshet; fwd=miss; stored", "freshet; hit");
        assertThat(List.of(miss, hit)).allSatisfy(reply -> {
            assertThat(reply.header("Freshet-EURL")).isEqualTo("76cbfd1a4beabd94");
            assertThat(reply.header("Freshet-Stamp")).isEqualTo("0000000000000001-2");
            assertThat(reply.header("Cache-Control")).isEqualTo("no-cache");
            assertThat(reply.header("Content-Type")).isEqualTo("text/html;charset=utf-8");
            assertThat(reply.response().headers().allValues("Date")).hasSize(1);
        });
    }

    @Test
    void aPlainHitTakesJettysFastPath() {
        site.get("/p");
        site.get("/p").isHit();

        Page page = site.store.all().findFirst().orElseThrow();
        IntStream.range(0, JettyHits.HOT)
                .forEach(n -> site.get(page.resource().url().typeA()));
        assertThat(((Copy) page.content()).head(page, ContentCoding.IDENTITY).encoded)
                .isNotNull();
    }

    @Test
    void aPageDroppedWhileTheTrackerIsAskedIsNotServed() {
        site.get("/p");
        site.tracker.onAdmit = () -> {
            site.store.all().forEach(site.store::remove);
            return null;
        };
        site.get("/p").isStored().shows("render 2");
    }

    @Test
    void noHitWhileTheTrackerObjectsNotEvenForAFailingOrigin() {
        site.answers(200, "Cache-Control", "max-age=60, stale-if-error=600", "ETag", "\"a\"");
        site.get("/p");
        site.tracker.onAdmit = () -> Trouble.FEED_DOWN;
        site.answers(503);

        site.get("/p", "Cache-Control", "max-stale").hasStatus(503);
        assertThat(site.last().headers().has("If-None-Match")).isFalse();
    }

    @Test
    void aMissForALateFenceSaysSoAndLeavesThePageForWhenItComes() {
        site.get("/p");
        site.tracker.onAdmit = () -> FillReason.FENCE_LATE;
        site.get("/p").isNotCached(FillReason.FENCE_LATE).shows("render 2");

        site.tracker.onAdmit = () -> null;
        site.get("/p").isHit().shows("render 1");
    }

    @Test
    void aPageAgesAndEndsAtItsCap() {
        site.tracker.verdict = new Render.Verdict.Trackable(Duration.ofSeconds(10));
        site.answers(200, "Cache-Control", "max-age=600");
        site.get("/p");
        site.passes(Duration.ofSeconds(9));

        var hit = site.get("/p", "Cache-Control", "no-cache").isHit();
        assertThat(List.of(hit.header("Age"), hit.header("Cache-Control"))).containsExactly("9", "max-age=10");
        site.passes(Duration.ofSeconds(1));
        site.get("/p").isStored();
    }

    @Test
    void aConditionDoesNotSpoilAFill() {
        site.answers(200, "ETag", "\"a\"");

        site.get("/p", "If-None-Match", "\"a\"").hasStatus(304).isStored();

        assertThat(site.last().headers().has("If-None-Match")).isFalse();
        site.get("/p").hasStatus(200).isHit().shows("render 1");
        var again =
                site.get("/p", "If-None-Match", "\"x\", W/\"a\"").hasStatus(304).isHit();
        assertThat(again.header("Freshet-Stamp")).isNotNull();
        assertThat(again.header("Content-Length")).isNull();
    }

    @Test
    void neitherARangeNorAHeadSpoilsAFill() throws Exception {
        assertThat(site.get("/a", "Range", "bytes=0-2")
                        .hasStatus(206)
                        .isStored()
                        .body())
                .isEqualTo("ren");
        site.get("/a").isHit().shows("render 1");
        site.get("/a", "Range", "bytes=50-").hasStatus(416);

        assertThat(site.open("HEAD", "/b").headers().firstValue("Content-Length"))
                .hasValue("8");
        site.get("/b").isHit().shows("render 2");
    }

    @Test
    void aChangedPageHasANewEtag() {
        String etag = site.get("/p").header("ETag");
        site.store.all().forEach(site.store::remove);
        site.get("/p", "If-None-Match", etag).hasStatus(200).shows("render 2");
    }

    @Test
    void oneRenderServesBothCodingsWhicheverTheOriginUsed() throws Exception {
        site.origin = (request, response) -> page(response, LONG);
        site.get("/plain");
        site.origin = (request, response) -> {
            page(response, "", "Content-Encoding", "gzip", "Vary", "Accept-Encoding");
            response.getOutputStream()
                    .write(Body.compressing(LONG.getBytes(StandardCharsets.UTF_8), "text/html")
                            .gzip());
        };
        site.open("GET", "/packed", "Accept-Encoding", "br, gzip").body().readAllBytes();
        assertThat(site.last().headers().first("Accept-Encoding")).isEqualTo("gzip");

        for (String target : List.of("/plain", "/packed")) {
            assertThat(site.get(target).isHit().shows(LONG).header("Vary")).isEqualTo("Accept-Encoding");
            byte[] packed =
                    site.open("GET", target, "Accept-Encoding", "gzip").body().readAllBytes();
            assertThat(new GZIPInputStream(new ByteArrayInputStream(packed))).hasContent(LONG);
        }
        assertThat(site.seen).hasSize(2);
    }

    @Test
    void missingPagesAndPermanentRedirectsAreTracked() {
        site.answers(404);
        site.get("/gone");
        site.answers(301, "Location", "/new");
        site.get("/old");

        site.get("/gone").hasStatus(404).isHit();
        assertThat(site.get("/old").hasStatus(301).isHit().header("Location")).isEqualTo("/new");
        assertThat(site.store.all())
                .allSatisfy(page -> assertThat(page.content().staticBody()).isNull());
    }

    @Test
    void anOvertakenFillReachesItsVisitorWithoutAStamp() throws Exception {
        site.tracker.refuseWith = Trouble.OVERTAKEN;
        site.answers(200, "Freshet-Stamp", "0000000000000009-9", "Cache-Status", "inner; hit");

        var reply = site.get("/p").shows("render 1");

        assertThat(reply.header("Cache-Status")).isEqualTo("inner; hit, freshet; fwd=miss; detail=overtaken");
        assertThat(reply.header("Freshet-Stamp")).isNull();
        assertThat(site.outcomes.take())
                .isInstanceOfSatisfying(
                        Outcome.NotCached.class,
                        outcome -> assertThat(outcome.reason()).isEqualTo(Trouble.OVERTAKEN));
        assertThat(site.tracker.open).isEmpty();
    }

    @Test
    void theAnswerToAWriteWaitsUntilHitsShowIt() {
        var order = new CopyOnWriteArrayList<String>();
        site.tracker.onAwaitWrites = () -> order.add("awaited");
        site.origin = (request, response) -> {
            page(response, "saved");
            response.flushBuffer();
            order.add(response.isCommitted() ? "sent early" : "committed");
        };

        var reply = site.visitor().post("/p", "x").shows("saved").isNotCached(HttpReason.METHOD);

        assertThat(order).containsExactly("committed", "awaited");
        assertThat(reply.header("Freshet-Stamp")).isEqualTo("0000000000000001-999");
    }

    @Test
    void anEdgeKeepsAStampedPageAsTheGatewaySentIt() {
        try (var edge = new CachedSite(Placement.EDGE, "")) {
            edge.answers(
                    200,
                    "Cache-Control",
                    "no-cache",
                    "ETag",
                    "\"g\"",
                    "Freshet-EURL",
                    "00000000000000aa",
                    "Freshet-Stamp",
                    "0000000000000001-2",
                    "Cache-Status",
                    "freshet; hit");
            edge.get("/p").isStored();

            var hit = edge.get("/p").isHit();

            assertThat(Stream.of("Cache-Control", "ETag", "Freshet-EURL", "Cache-Status")
                            .map(hit::header))
                    .containsExactly("no-cache", "\"g\"", "00000000000000aa", "freshet; hit, freshet; hit");
            assertThat(hit.response().headers().allValues("Freshet-Stamp")).hasSize(1);

            edge.tracker.verdict = FakeTracker.NO_SQL;
            edge.answers(
                    200,
                    "Last-Modified",
                    "Wed, 01 Jan 2020 00:00:00 GMT",
                    "Cache-Status",
                    "freshet; fwd=miss; detail=opaque");
            edge.get("/q").isNotCached(HttpReason.NOT_STORED_UPSTREAM);
        }
    }
}
