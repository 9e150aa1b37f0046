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
    /** A body up to this size soon fits in its socket's buffer, however slowly the visitor reads. */
    static final int LARGE = 256 * 1024;

    private final HttpProperties limits;
    private final AtomicLong sending = new AtomicLong();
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

    /** Makes room for {@code bytes} more of a body, which then has {@code total}. */
    boolean reserve(int bytes, int total) {
        long leaving = total > LARGE ? sending.get() : 0;
        if (reserved.addAndGet(bytes) + leaving <= limits.maxBuffered().toBytes()) {
            return true;
        }
        free(bytes);
        return false;
    }

    /**
     * Counts a large page in or out while it is being sent. A slow visitor keeps it in memory even after
     * the store has let it go, so no further large ones are taken while such pages fill the limit.
     */
    void sending(int bytes) {
        sending.addAndGet(bytes);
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
