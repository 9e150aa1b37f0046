package dev.freshet.chore;

import dev.freshet.core.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** A job on a thread of its own, done again and again while the node runs. */
public final class Chore implements SmartLifecycle {
    /** One round of the job. */
    @FunctionalInterface
    public interface Round {
        /** Returns how long to rest before the next. */
        Duration run() throws IOException, InterruptedException;
    }

    /** Short enough that an edge is back within a second of its upstream. */
    public static final Duration RETRY = Duration.ofMillis(250);

    private static final Logger log = LoggerFactory.getLogger(Chore.class);

    private final String name;
    private final Round round;
    private final Semaphore calls = new Semaphore(0);
    private volatile @Nullable Thread thread;

    public Chore(String name, Round round) {
        this.name = name;
        this.round = round;
    }

    /** Cuts the rest short. */
    public void wake() {
        if (calls.availablePermits() == 0) {
            calls.release();
        }
    }

    @Override
    public void start() {
        Thread started = Threads.named(name).newThread(this::repeat);
        thread = started;
        started.start();
    }

    @Override
    public void stop() {
        Thread running = thread;
        thread = null;
        if (running != null) {
            running.interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return thread != null;
    }

    /** Starts before the ports open and stops after they close, since requests in flight rely on it. */
    @Override
    public int getPhase() {
        return DEFAULT_PHASE - 1;
    }

    private void repeat() {
        try {
            while (Thread.currentThread().equals(thread)) {
                if (calls.tryAcquire(once().toNanos(), TimeUnit.NANOSECONDS)) {
                    calls.drainPermits();
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private Duration once() throws InterruptedException {
        try {
            return round.run();
        } catch (IOException e) {
            log.debug("A round of {} failed", name, e);
            return RETRY;
        } catch (RuntimeException e) {
            log.warn("A round of {} failed", name, e);
            return Duration.ofSeconds(1);
        }
    }
}
