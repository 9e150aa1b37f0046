package dev.freshet.admin.history;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.config.HistoryProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an {@link Archive} on a thread of its own, and opens it again after a failure. Starting
 * Hibernate takes seconds of CPU, so that waits until somebody reads, or there is something to
 * write and the node's own start is well over.
 */
public final class Archiver implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Archiver.class);

    private static final int MAX_WAITING = 100_000;
    private static final long MAX_WAITING_CHARS = 32_000_000;
    private static final int BATCH = 1_000;
    private static final Duration TICK = Duration.ofMillis(500);
    private static final Duration HEAD_START = Duration.ofSeconds(15);
    private static final Duration RETRY = Duration.ofSeconds(30);
    private static final Duration TRIM_EVERY = Duration.ofSeconds(10);
    private static final Duration LAST_WRITE = Duration.ofSeconds(15);

    private final Supplier<Archive> opener;
    private final HistoryProperties limits;
    private final Ticker ticker;
    private final Clock clock;
    private final BlockingQueue<DropRecord> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final AtomicLong waitingChars = new AtomicLong();
    private final AtomicLong lost = new AtomicLong();
    private final CountDownLatch stop = new CountDownLatch(1);
    private final Thread thread = Threads.named("history").newThread(this::run);

    private volatile @Nullable Archive archive;
    private volatile @Nullable String problem;
    private volatile boolean wanted;
    // Touched by the thread alone, once it runs.
    private long openAtNanos;
    private long trimAtNanos;

    private Archiver(Supplier<Archive> opener, HistoryProperties limits, Ticker ticker, Clock clock) {
        this.opener = opener;
        this.limits = limits;
        this.ticker = ticker;
        this.clock = clock;
        this.trimAtNanos = ticker.nanos();
        this.openAtNanos = trimAtNanos + HEAD_START.toNanos();
    }

    public static Archiver start(Supplier<Archive> opener, HistoryProperties limits, Ticker ticker, Clock clock) {
        Archiver archiver = new Archiver(opener, limits, ticker, clock);
        archiver.thread.start();
        return archiver;
    }

    void offer(DropRecord drop) {
        if (waitingChars.addAndGet(drop.textLength()) > MAX_WAITING_CHARS || !waiting.offer(drop.withoutValues())) {
            waitingChars.addAndGet(-drop.textLength());
            lost.incrementAndGet();
        }
    }

    /** Empty while the archive is opening or broken. */
    Optional<List<DropRecord>> find(DropQuery query, Instant notBefore) {
        wanted = true;
        Archive open = archive;
        try {
            return open == null ? Optional.empty() : Optional.of(open.find(query, notBefore));
        } catch (RuntimeException e) {
            log.debug("The history could not be read", e);
            return Optional.empty();
        }
    }

    @Nullable
    String problem() {
        return problem;
    }

    int waiting() {
        return waiting.size();
    }

    long lost() {
        return lost.get();
    }

    /** Writes what is waiting. The thread is never interrupted, since that would close H2's file under it. */
    @Override
    public void close() {
        stop.countDown();
        Uninterruptibles.joinUninterruptibly(thread, LAST_WRITE);
    }

    private void run() {
        while (!Uninterruptibles.awaitUninterruptibly(stop, TICK)) {
            boolean due = ticker.nanos() - openAtNanos >= 0;
            if (archive != null || (problem == null ? wanted || (due && !waiting.isEmpty()) : due)) {
                work();
            }
        }
        if (!waiting.isEmpty() && problem == null) {
            work();
        }
        release();
    }

    private void work() {
        List<DropRecord> batch = new ArrayList<>();
        try {
            Archive open = Objects.requireNonNullElseGet(archive, opener);
            archive = open;
            do {
                if (waiting.drainTo(batch, BATCH) > 0) {
                    waitingChars.addAndGet(
                            -batch.stream().mapToLong(DropRecord::textLength).sum());
                    open.append(batch);
                    batch.clear();
                }
                if (ticker.nanos() - trimAtNanos >= 0) {
                    open.trim(clock.instant().minus(limits.maxAge()), limits.maxRows());
                    trimAtNanos = ticker.nanos() + TRIM_EVERY.toNanos();
                }
            } while (!waiting.isEmpty());
            problem = null;
        } catch (RuntimeException | LinkageError e) {
            lost.addAndGet(batch.size());
            release();
            openAtNanos = ticker.nanos() + RETRY.toNanos();
            String why = describe(e);
            if (problem == null) {
                log.warn("The history is kept in memory only until this is mended: {}", why);
            }
            problem = why;
        }
    }

    private void release() {
        Archive open = archive;
        archive = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (RuntimeException e) {
            log.debug("The history did not close cleanly", e);
        }
    }

    /** The first line only: the later ones quote statements and rows. */
    private static String describe(Throwable failure) {
        Throwable cause = failure instanceof SetupException ? failure : Throwables.getRootCause(failure);
        return Objects.toString(cause.getMessage(), "").lines().findFirst().orElseGet(cause::toString);
    }
}
