package dev.freshet.change;

import dev.freshet.core.Threads;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads of one unbroken stretch of work. The first failure of any of them ends it. */
final class Workers implements AutoCloseable {
    static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

    private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("feed"));
    private final CountDownLatch ended = new CountDownLatch(1);
    private final AtomicReference<String> why = new AtomicReference<>("");

    /** The first reason wins; the others are its consequences. */
    void end(String reason) {
        why.compareAndSet("", reason);
        ended.countDown();
    }

    boolean hasEnded() {
        return ended.getCount() == 0;
    }

    boolean awaitEnd(Duration patience) throws InterruptedException {
        return ended.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    String why() {
        return Objects.requireNonNull(why.get());
    }

    /** Runs a step once a second, until the end. */
    void repeat(Step step) throws SQLException, InterruptedException {
        while (!awaitEnd(POLL_INTERVAL)) {
            step.run();
        }
    }

    void spawn(Step step) {
        threads.execute(() -> attempt(step));
    }

    /** Does nothing after the end, so no fence can pass a batch that failed. */
    void attempt(Step step) {
        try {
            if (!hasEnded()) {
                step.run();
            }
        } catch (SQLException | InterruptedException | RuntimeException | Error e) {
            fail(e);
        }
    }

    void fail(Throwable failure) {
        LOG.debug("A part of the change feed failed", failure);
        end(Epoch.describe(failure));
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
