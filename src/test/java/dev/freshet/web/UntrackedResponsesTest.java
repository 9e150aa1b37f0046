package dev.freshet.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UntrackedResponsesTest {
    private static final Duration PAST_ITS_LIFETIME = Duration.ofSeconds(61);

    @AutoClose
    private final CachedSite site = new CachedSite("rules: [{path: /sturdy/*, stale-if-error: 5m}]");

    @BeforeEach
    void noSqlRuns() {
        site.tracker.verdict = FakeTracker.NO_SQL;
        site.answers(200, "Cache-Control", "max-age=60", "ETag", "\"a\"", "X-Note", "old");
    }

    @Test
    void aStaleCopyIsRevalidatedAndItsHeadersRenewed() {
        assertThat(site.get("/p").isStored().header("Freshet-Stamp")).isNull();
        site.passes(PAST_ITS_LIFETIME);
        site.answers(304, "X-Note", "new");

        var renewed = site.get("/p").hasStatus(200).shows("render 1");

        assertThat(renewed.cacheStatus()).isEqualTo("freshet; fwd=stale; fwd-status=304; stored");
        assertThat(site.last().headers().first("If-None-Match")).isEqualTo("\"a\"");
        assertThat(site.get("/p").isHit().header("X-Note")).isEqualTo("new");
    }

    @Test
    void aCookieOnA304GoesToOneVisitor() {
        site.get("/p");
        site.passes(PAST_ITS_LIFETIME);
        site.answers(304, "Set-Cookie", "sid=ann");

        assertThat(site.get("/p")
                        .shows("render 1")
                        .isNotCached(HttpReason.SET_COOKIE)
                        .header("Set-Cookie"))
                .isEqualTo("sid=ann");
        assertThat(site.store.all()).isEmpty();
    }

    @Test
    void aPageThatRanSqlIsRenderedAnewAndSoCanBecomeTracked() {
        site.tracker.verdict = FakeTracker.OPAQUE;
        site.get("/p").isStored();
        site.passes(PAST_ITS_LIFETIME);
        site.tracker.verdict = FakeTracker.TRACKABLE;

        assertThat(site.get("/p").header("Freshet-Stamp")).isNotNull();
        assertThat(site.last().headers().has("If-None-Match")).isFalse();
    }

    @Test
    void hitsGoOnWhileTheFeedIsDown() {
        site.get("/p");
        site.tracker.onAdmit = () -> FakeTracker.Trouble.FEED_DOWN;
        site.get("/p").isHit();
    }

    @Test
    void aStaleCopyCoversAnErrorOnlyWhereAndWhileThatIsAllowed() {
        site.get("/p");
        site.get("/sturdy/p");
        site.passes(PAST_ITS_LIFETIME);
        site.answers(503);

        site.get("/p").hasStatus(503);
        site.get("/sturdy/p").hasStatus(200).shows("render 2").isNotCached(HttpReason.STALE_IF_ERROR);
        site.passes(Duration.ofMinutes(5));
        site.get("/sturdy/p").hasStatus(503);
    }

    @Test
    void aWriteDropsItsUrlAndTheOneItNames() {
        List.of("/a", "/b", "/c").forEach(site::get);
        site.answers(400);
        site.visitor().post("/c", "x");
        site.answers(303, "Location", "b");
        site.visitor().post("/a", "x");

        assertThat(site.store.all().map(page -> page.resource().url().typeA())).containsExactly("/c");
    }

    @Test
    void aFillThatAWriteOvertookIsNotStored() {
        site.origin = (request, response) -> {
            if (request.getMethod().equals("GET")) {
                site.visitor().post("/p", "x");
            }
            CachedSite.page(response, "before the write", "Cache-Control", "max-age=60");
        };
        site.get("/p").isNotCached(HttpReason.UNSAFE_METHOD);
    }

    @Test
    void aRequestCanRefuseTheOriginOrTheStore() {
        site.get("/p", "Cache-Control", "only-if-cached").hasStatus(504);
        site.get("/p", "Cache-Control", "no-store").isNotCached(HttpReason.REQUEST_NO_STORE);
        assertThat(site.seen).hasSize(1);
    }
}
