package dev.freshet.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.core.Headers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RenewalsTest {
    private static final String LENIENT = "max-age=10, stale-while-revalidate=60";

    @AutoClose
    private final CachedSite site = new CachedSite("");

    private final CompletableFuture<Refills.Answer> renewal = new CompletableFuture<>();
    private final AtomicInteger asked = new AtomicInteger();

    @BeforeEach
    void aCopyExpires() {
        site.filter.renewFrom((target, headers, maxBytes) -> {
            asked.incrementAndGet();
            return renewal.join();
        });
        site.tracker.verdict = FakeTracker.OPAQUE;
        site.answers(200, "Cache-Control", LENIENT);
        site.get("/p").isStored();
        site.passes(Duration.ofSeconds(11));
    }

    @Test
    void nobodyWaitsForTheOneRenewal() {
        site.get("/p").isHit().shows("render 1");
        site.get("/p").isHit().shows("render 1");

        renewal.complete(answer(LENIENT));

        await().untilAsserted(() -> site.get("/p").isHit().shows("renewed"));
        assertThat(asked).hasValue(1);
    }

    @Test
    void aPageThatHasBecomePrivateStopsStandingIn() {
        site.get("/p").isHit();

        renewal.complete(answer("private"));

        await().untilAsserted(() -> site.get("/p").shows("render 2"));
    }

    @Test
    void pastTheWindowTheVisitorWaits() {
        site.passes(Duration.ofSeconds(60));
        site.get("/p").isStored().shows("render 2");
        assertThat(asked).hasValue(0);
    }

    private static Refills.Answer answer(String cacheControl) {
        return new Refills.Answer(
                200, Headers.NONE.plus("Cache-Control", cacheControl), "renewed".getBytes(StandardCharsets.UTF_8));
    }
}
