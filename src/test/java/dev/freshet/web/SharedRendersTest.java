package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.testing.Visitor.Reply;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SharedRendersTest {
    private final CountDownLatch proceed = new CountDownLatch(1);

    @AutoClose
    private final CachedSite site = new CachedSite("");

    @Test
    void concurrentMissesShareOneRender() {
        List<Reply> replies = fourAtOnce();

        assertThat(site.seen).hasSize(1);
        assertThat(replies).filteredOn(Reply::hit).hasSize(3);
    }

    @Test
    void aRefusedRenderIsNotShared() {
        List<Reply> replies = fourAtOnce("Set-Cookie", "sid=1");

        assertThat(replies).extracting(Reply::body).doesNotHaveDuplicates();
    }

    @Test
    void aPageThatIsNeverStoredStopsMakingAnyoneWait() {
        site.answers(200, "Cache-Control", "private");
        site.get("/p");
        site.get("/p");
        var bothAtTheOrigin = new CyclicBarrier(2);
        site.origin = (request, response) -> bothAtTheOrigin.await(10, TimeUnit.SECONDS);

        var other = site.visitor().getAsync("/p");

        site.get("/p").hasStatus(200);
        other.join().hasStatus(200);
    }

    private List<Reply> fourAtOnce(String... headers) {
        site.origin = (request, response) -> {
            proceed.await();
            page(response, request.getHeader("X-Request-Id"), headers);
        };
        var replies =
                Stream.generate(() -> site.visitor().getAsync("/p")).limit(4).toList();
        await().pollInterval(Duration.ofMillis(10)).until(() -> waitingThreads() == 3);
        proceed.countDown();
        return replies.stream().map(CompletableFuture::join).toList();
    }

    private static long waitingThreads() {
        return Thread.getAllStackTraces().values().stream()
                .filter(stack -> Stream.of(stack)
                        .anyMatch(frame -> frame.getClassName().equals(SharedRenders.Turn.class.getName())
                                && frame.getMethodName().equals("await")))
                .count();
    }
}
