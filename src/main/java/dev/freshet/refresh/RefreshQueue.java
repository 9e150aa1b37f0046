package dev.freshet.refresh;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Pages that wait to be rendered again, each once, handed out in order and no faster than a set rate. */
final class RefreshQueue<K> {
    /** A commit can be announced before others see it, and a page that is read in between is refused. */
    static final Duration SETTLE = Duration.ofMillis(50);

    private static final Duration IDLE = Duration.ofHours(1);

    private final int capacity;
    private final long spacingNanos;
    private final Ticker ticker;
    private final Map<K, Long> dueNanos = new LinkedHashMap<>();
    private long nextNanos;

    RefreshQueue(int perSecond, int capacity, Ticker ticker) {
        this.capacity = capacity;
        this.spacingNanos = TimeUnit.SECONDS.toNanos(1) / perSecond;
        this.ticker = ticker;
        this.nextNanos = ticker.nanos();
    }

    synchronized void add(K page) {
        if (dueNanos.size() < capacity) {
            dueNanos.putIfAbsent(page, ticker.nanos() + SETTLE.toNanos());
        }
    }

    /** The next page, if its time has come. */
    synchronized @Nullable K poll() {
        if (!untilNext().isZero()) {
            return null;
        }
        K page = dueNanos.keySet().iterator().next();
        dueNanos.remove(page);
        nextNanos = ticker.nanos() + spacingNanos;
        return page;
    }

    synchronized Duration untilNext() {
        if (dueNanos.isEmpty()) {
            return IDLE;
        }
        long now = ticker.nanos();
        return Duration.ofNanos(Math.max(
                0, Math.max(nextNanos - now, dueNanos.values().iterator().next() - now)));
    }
}
