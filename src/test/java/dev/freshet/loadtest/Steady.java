package dev.freshet.loadtest;

import dev.freshet.core.Threads;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** Takes steps at a steady rate for a set time, on a fixed number of threads. If those fall behind, fewer are taken. */
final class Steady implements AutoCloseable {
    interface Step {
        void take(int number) throws Exception;
    }

    final AtomicInteger done = new AtomicInteger();
    final AtomicInteger failed = new AtomicInteger();
    private final AtomicReference<Exception> firstFault = new AtomicReference<>();
    private final AtomicInteger next = new AtomicInteger();
    private final ExecutorService threads;

    Steady(double perSecond, double seconds, int threadCount, Step step) {
        threads = Executors.newFixedThreadPool(threadCount, Threads.named("load"));
        long start = System.nanoTime();
        long end = start + (long) (seconds * 1e9);
        for (int i = 0; i < threadCount; i++) {
            threads.execute(() -> {
                while (System.nanoTime() < end && !Thread.currentThread().isInterrupted()) {
                    int number = next.getAndIncrement();
                    long due = start + (long) (number * 1e9 / perSecond);
                    if (due >= end) {
                        return;
                    }
                    LockSupport.parkNanos(due - System.nanoTime());
                    take(step, number);
                }
            });
        }
        threads.shutdown();
    }

    private void take(Step step, int number) {
        try {
            step.take(number);
            done.incrementAndGet();
        } catch (Exception e) {
            failed.incrementAndGet();
            firstFault.compareAndSet(null, e);
        }
    }

    /** Waits for the end, and returns the first fault, if there was one. */
    Optional<Exception> await() throws InterruptedException, TimeoutException {
        if (!threads.awaitTermination(2, TimeUnit.DAYS)) {
            throw new TimeoutException("The load did not end.");
        }
        return Optional.ofNullable(firstFault.get());
    }

    /** Waits for the end, and fails if a step did. */
    void finish() throws Exception {
        Optional<Exception> fault = await();
        if (fault.isPresent()) {
            throw fault.get();
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
