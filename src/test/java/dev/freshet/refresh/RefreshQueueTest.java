package dev.freshet.refresh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RefreshQueueTest {
    private final AtomicLong nanos = new AtomicLong();
    private final RefreshQueue<String> queue = new RefreshQueue<>(10, 3, nanos::get);

    @Test
    void aPageWaitsUntilItsCommitHasSettled() {
        queue.add("a");

        assertThat(queue.poll()).isNull();
        assertThat(queue.untilNext()).isEqualTo(RefreshQueue.SETTLE);
    }

    @Test
    void idleTimeEarnsNoBurst() {
        Stream.of("a", "b").forEach(queue::add);

        assertThat(pollAfter(60_000)).isEqualTo("a");
        assertThat(pollAfter(99)).isNull();
        assertThat(pollAfter(1)).isEqualTo("b");
    }

    @Test
    void eachPageWaitsOnceAndTheRestAreLeftOut() {
        Stream.of("a", "b", "a", "c", "d").forEach(queue::add);

        assertThat(Stream.generate(() -> pollAfter(100)).limit(4)).containsExactly("a", "b", "c", null);
    }

    private String pollAfter(long millis) {
        nanos.addAndGet(TimeUnit.MILLISECONDS.toNanos(millis));
        return queue.poll();
    }
}
