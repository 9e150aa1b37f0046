package dev.freshet.peer;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The moment at which waiting for peers ends. */
record Deadline(Ticker ticker, long nanos) {
    /** A JVM loads and links code when it first runs it, which on a busy machine can take most of a second. */
    private static final Duration GRACE = Duration.ofMillis(1500);

    static Deadline after(Duration time, Ticker ticker) {
        return new Deadline(ticker, ticker.nanos() + time.toNanos());
    }

    /** For what a peer does for the first time. No request to a peer outlasts it. */
    Deadline withGrace() {
        return new Deadline(ticker, nanos + GRACE.toNanos());
    }

    Duration left() {
        return Duration.ofNanos(Math.max(0, nanos - ticker.nanos()));
    }

    /** The result, if there is one in time. */
    <T> Optional<T> await(CompletableFuture<T> future) {
        try {
            return Optional.ofNullable(future.get(left().toNanos(), TimeUnit.NANOSECONDS));
        } catch (ExecutionException | TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
