package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.http.HttpReason;
import dev.freshet.testing.Visitor.Reply;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RenderSlotsTest {
    private final CountDownLatch proceed = new CountDownLatch(1);

    @AutoClose
    private final CachedSite site = new CachedSite("http: {max-renders: 2, max-queued-renders: 1}");

    @Test
    void missesPastTheLimitWaitThenAreTurnedAwayWhileHitsGoOn() {
        site.get("/cached").isStored();
        holdRenders();
        var replies = Stream.of("/a", "/b", "/c", "/d")
                .map(target -> site.visitor().getAsync(target))
                .toList();

        Reply refused = (Reply) CompletableFuture.anyOf(replies.toArray(CompletableFuture[]::new))
                .join();
        assertThat(refused.hasStatus(503).cacheStatus()).contains(HttpReason.ORIGIN_BUSY.code());
        assertThat(refused.header("Retry-After")).isEqualTo("1");
        await().until(() -> site.seen.size() == 1 + 2);
        site.get("/cached").isHit();

        proceed.countDown();
        assertThat(replies.stream().map(reply -> reply.join().response().statusCode()))
                .containsExactlyInAnyOrder(200, 200, 200, 503);
    }

    @Test
    void aFailedRenderGivesItsSlotBack() {
        site.origin = (request, response) -> {
            throw new IOException("broken");
        };
        IntStream.range(0, 4).forEach(n -> site.get("/" + n));

        site.answers(200);
        site.get("/p").isStored();
    }

    @Test
    void personalRequestsAndPagesThatAreNeverStoredNeedNoSlot() {
        site.answers(200, "Cache-Control", "no-store");
        site.get("/poll");
        site.get("/poll");
        holdRenders();

        var replies = IntStream.range(0, 4)
                .boxed()
                .flatMap(n -> Stream.of(
                        site.visitor().getAsync("/poll"), site.visitor().getAsync("/mine", "Cookie", "sid=" + n)))
                .toList();

        await().until(() -> site.seen.size() == 2 + 8);
        proceed.countDown();
        replies.forEach(reply -> reply.join().hasStatus(200));
    }

    private void holdRenders() {
        site.origin = (request, response) -> {
            proceed.await();
            page(response, "rendered");
        };
    }
}
