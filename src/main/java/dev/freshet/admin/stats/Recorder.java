package dev.freshet.admin.stats;

import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.admin.history.Chains;
import dev.freshet.admin.history.DropRecord;
import dev.freshet.admin.history.History;
import dev.freshet.cache.CacheListener;
import dev.freshet.core.Reason;
import dev.freshet.core.Threads;
import dev.freshet.index.Touch;
import dev.freshet.report.Stamp;
import dev.freshet.row.Change;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.web.Copy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes drops from under the cache's lock to a thread of its own, which words and records them. That
 * thread polls, so that applying a commit never has to wake it. What waits holds no page's body.
 */
public final class Recorder implements CacheListener, AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Recorder.class);

    private static final int MAX_WAITING = 100_000;
    private static final Duration TICK = Duration.ofMillis(50);

    private final Chains chains;
    private final History history;
    private final Culprits culprits;
    private final Series series;
    private final Clock clock;
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("recorder"));

    @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed, and logs its own failures
    public Recorder(Chains chains, History history, Culprits culprits, Series series, Clock clock) {
        this.chains = chains;
        this.history = history;
        this.culprits = culprits;
        this.series = series;
        this.clock = clock;
        thread.scheduleWithFixedDelay(this::drain, TICK.toMillis(), TICK.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void stored(Page page) {
        Resource resource = page.resource();
        String variant = page.variant();
        String digest = digestOf(page);
        waiting.offer(() -> culprits.stored(keyOf(resource, variant), digest));
    }

    @Override
    public void dropped(Drop drop) {
        Instant now = clock.instant();
        Resource resource = drop.page().resource();
        String variant = drop.page().variant();
        String digest = digestOf(drop.page());
        Reason cause = drop.cause();
        Change change = drop.change();
        Touch touch = drop.touch();
        Stamp stamp = drop.stamp();
        later(() -> {
            DropRecord chain = chains.ofPage(now, resource, cause, change, touch, stamp);
            if (chain.change() != null && chain.statement() != null) {
                culprits.dropped(
                        keyOf(resource, variant),
                        digest,
                        chain.change().table(),
                        chain.statement().sql());
            }
            return chain;
        });
    }

    @Override
    public void droppedAll(Reason cause, String detail, int pages) {
        Instant now = clock.instant();
        later(() -> chains.ofAll(now, cause, detail, pages));
    }

    @Override
    public void close() {
        if (!thread.isShutdown()) {
            thread.execute(this::drain);
            thread.shutdown();
            if (!Uninterruptibles.awaitTerminationUninterruptibly(thread, Duration.ofSeconds(5))) {
                log.warn("The last drops were not recorded.");
            }
        }
    }

    private void later(Supplier<DropRecord> wording) {
        boolean queued = waiting.offer(() -> {
            DropRecord drop = wording.get();
            series.dropped(drop);
            history.add(drop);
        });
        if (!queued) {
            history.missedOne();
        }
    }

    private void drain() {
        for (Runnable next = waiting.poll(); next != null; next = waiting.poll()) {
            try {
                next.run();
            } catch (RuntimeException e) {
                history.missedOne();
                log.debug("A drop could not be recorded", e);
            }
        }
    }

    private static String digestOf(Page page) {
        return page.content() instanceof Copy copy ? copy.response().originDigest() : "";
    }

    private static long keyOf(Resource resource, String variant) {
        return Hashing.farmHashFingerprint64()
                .hashUnencodedChars(resource + "\n" + variant)
                .asLong();
    }
}
