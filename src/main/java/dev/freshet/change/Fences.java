package dev.freshet.change;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The fences of one epoch. A fence is a commit that holds only a nonce. The log is delivered in commit
 * order, so when it comes back, so has every commit that was acknowledged before it was sent. Its own
 * flush also pushes out earlier commits made with {@code synchronous_commit = off}.
 */
final class Fences implements AutoCloseable {
    static final String PREFIX = "freshet.fence";
    static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

    private static final Duration INTERVAL = Duration.ofMillis(500);

    /** With this many on their way the feed is behind, and more on demand would only add to its backlog. */
    private static final int MAX_EAGER = 4;

    /** One on its way. {@code passed} is what its callers wait for. */
    record Fence(String nonce, long sentNanos, CompletableFuture<Boolean> passed) {}

    private final Ticker ticker;
    private final Deque<Fence> underWay = new ArrayDeque<>();
    private @Nullable CompletableFuture<Boolean> wanted;
    private long dueNanos;
    private boolean closed;

    Fences(Ticker ticker) {
        this.ticker = ticker;
        this.dueNanos = ticker.nanos();
    }

    /** Joins the next fence to be sent; one that has left already may be older than the caller's commit. */
    synchronized CompletableFuture<Boolean> request() {
        if (closed) {
            return CompletableFuture.completedFuture(false);
        }
        if (wanted == null || wanted.isDone()) {
            wanted = new CompletableFuture<Boolean>()
                    .completeOnTimeout(false, LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
            notifyAll();
        }
        return wanted.copy();
    }

    /** Blocks until a fence is wanted or due, and gives it to be sent now. */
    synchronized Fence next() throws InterruptedException {
        while (!(wanted != null && underWay.size() < MAX_EAGER) && dueNanos - ticker.nanos() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, dueNanos - ticker.nanos());
        }
        // Any role may emit a message, so a nonce must not be guessable.
        var fence = new Fence(
                UUID.randomUUID().toString(), ticker.nanos(), wanted == null ? new CompletableFuture<>() : wanted);
        wanted = null;
        dueNanos = fence.sentNanos() + INTERVAL.toNanos();
        underWay.add(fence);
        return fence;
    }

    /** The fence that a message stands for, unless it is another node's. Fences come back in order, so
     * any before it were sent while nobody was reading the log, before the epoch opened. */
    synchronized Optional<Fence> returned(String nonce) {
        if (underWay.stream().noneMatch(fence -> fence.nonce().equals(nonce))) {
            return Optional.empty();
        }
        while (!underWay.element().nonce().equals(nonce)) {
            underWay.remove();
        }
        if (wanted != null) {
            notifyAll();
        }
        return Optional.of(underWay.remove());
    }

    /** The age of the oldest fence that has not come back. */
    synchronized long lagNanos() {
        return underWay.isEmpty() ? 0 : ticker.nanos() - underWay.element().sentNanos();
    }

    @Override
    public void close() {
        List<CompletableFuture<Boolean>> waiting = new ArrayList<>();
        synchronized (this) {
            closed = true;
            underWay.forEach(fence -> waiting.add(fence.passed()));
            if (wanted != null) {
                waiting.add(wanted);
            }
        }
        waiting.forEach(passed -> passed.complete(false));
    }
}
