package dev.freshet.capture;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Hears of each statement before its answer can reach the site. Must not block. */
@FunctionalInterface
public interface Observer {
    void observe(Observation observation);

    /** The answer to something that was observed is about to be passed on to the site. */
    default void answered(Observation observation, long sentNanos) {}

    /**
     * Asked before the last answer on a connection that is now idle, and holds no locks, is passed on.
     *
     * @return null to pass it on at once; else what to wait for first, which completes within seconds
     */
    default @Nullable CompletableFuture<?> pause(Sender sender) {
        return null;
    }
}
