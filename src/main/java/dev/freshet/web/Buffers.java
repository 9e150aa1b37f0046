package dev.freshet.web;

import dev.freshet.config.HttpProperties;
import dev.freshet.core.Threads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The limits on bodies that are held back: in size, each and together, and in time. */
final class Buffers implements AutoCloseable {
    private final HttpProperties limits;
    private final AtomicLong reserved = new AtomicLong();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, Threads.named("hold-timer"));
    /** Releasing a body can block on its visitor. There is at most one such thread for each request thread. */
    private final ExecutorService releasers = Executors.newCachedThreadPool(Threads.named("release"));

    Buffers(HttpProperties limits) {
        this.limits = limits;
        timer.setRemoveOnCancelPolicy(true);
    }

    int maxBody() {
        return (int) limits.maxBody().toBytes();
    }

    boolean reserve(int bytes) {
        if (reserved.addAndGet(bytes) <= limits.maxBuffered().toBytes()) {
            return true;
        }
        free(bytes);
        return false;
    }

    void free(int bytes) {
        reserved.addAndGet(-bytes);
    }

    Future<?> afterMaxHold(Runnable task) {
        return timer.schedule(() -> releasers.execute(task), limits.maxHold().toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() {
        timer.shutdownNow();
        releasers.shutdown();
    }
}
