package dev.freshet.change;

import java.util.concurrent.CompletableFuture;

/** Follows a database's commits, and reconnects by itself. */
public interface ChangeFeed extends AutoCloseable {
    /**
     * Checks the set-up, then follows in the background.
     *
     * @throws dev.freshet.core.SetupException if the database cannot be followed
     */
    void start(ChangeListener listener);

    /**
     * Completes with true once every commit acknowledged before this call has been given to the
     * listener; with false after two seconds, or at once while the feed is down. Callers share fences.
     */
    CompletableFuture<Boolean> fence();

    /** Costs no I/O. */
    FeedStatus status();

    @Override
    void close();
}
