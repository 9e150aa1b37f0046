package dev.freshet.web;

import dev.freshet.core.Threads;
import dev.freshet.http.Body;
import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes Brotli forms on one thread of its own, so that no miss and no hit waits for one. */
final class Compressor {
    /** A body that finds the queue full is offered again by its next hit. */
    private static final int MAX_QUEUED = 1024;

    /** Its thread ends when idle, so there is nothing to close. */
    private static final ThreadPoolExecutor THREAD = new ThreadPoolExecutor(
            0, 1, 5, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED), Threads.named("brotli"));

    private Compressor() {}

    /** Returns whether the body was taken. */
    static boolean offer(Body body) {
        // The queue must not keep pages that the store has let go.
        WeakReference<Body> waiting = new WeakReference<>(body);
        try {
            THREAD.execute(() -> Optional.ofNullable(waiting.get()).ifPresent(Body::addBrotli));
            return true;
        } catch (RejectedExecutionException full) {
            return false;
        }
    }
}
