package dev.freshet.web;

import dev.freshet.config.HttpProperties;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds the misses that are at the origin at once, so that an emptied cache does not stampede it. */
final class RenderSlots {
    private final Semaphore free;
    private final Semaphore queue;
    private final Duration maxWait;

    RenderSlots(HttpProperties limits) {
        free = new Semaphore(limits.maxRenders(), true);
        queue = new Semaphore(limits.maxQueuedRenders());
        maxWait = limits.shareWait();
    }

    /** Waits for a slot, first come first served. False if the queue is full, or the wait too long. */
    boolean take() {
        try {
            // With a timeout, even of zero, nobody overtakes the queue.
            if (free.tryAcquire(0, TimeUnit.NANOSECONDS)) {
                return true;
            }
            if (!queue.tryAcquire()) {
                return false;
            }
            try {
                return free.tryAcquire(maxWait.toNanos(), TimeUnit.NANOSECONDS);
            } finally {
                queue.release();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    void give() {
        free.release();
    }
}
