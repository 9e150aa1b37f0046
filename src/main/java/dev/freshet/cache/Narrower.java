package dev.freshet.cache;

import dev.freshet.core.Threads;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.KeyProbe;
import dev.freshet.row.Cell;
import dev.freshet.store.Page;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Narrows the far sides of a stored page's joins, in the background. The page is indexed, wide, before its keys are
 * asked for, and a commit that makes those keys differ from the ones that it read touches the near side, which drops
 * it. A probe can see such a commit before the feed does, so its keys count only after a fence: until then an earlier
 * change to the far side may still be on its way, and must find the page wide.
 */
public final class Narrower implements CacheListener, AutoCloseable {
    /** Pages waiting beyond this stay wide. */
    static final int MAX_WAITING = 10_000;

    /** Joins of one page beyond this stay wide. */
    static final int MAX_PROBES_PER_PAGE = 200;

    /** So many pages at most share a fence. */
    private static final int BATCH = 100;

    /** Runs a probe's query; empty if it failed. */
    @FunctionalInterface
    public interface KeySource {
        Optional<List<List<Cell>>> rows(String sql);
    }

    private final CacheManager manager;
    private final KeySource keys;
    private final Supplier<CompletableFuture<Boolean>> fences;

    /** Waiting for a fence. Only the worker uses it. */
    private final Map<Page, List<Footprint>> probed = new HashMap<>();

    private final ThreadPoolExecutor worker = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            Threads.named("narrower"),
            new ThreadPoolExecutor.DiscardPolicy());

    public Narrower(CacheManager manager, KeySource keys, Supplier<CompletableFuture<Boolean>> fences) {
        this.fences = fences;
        this.manager = manager;
        this.keys = keys;
    }

    @Override
    public void stored(Page page) {
        worker.execute(() -> {
            probe(page);
            if (probed.size() >= BATCH || worker.getQueue().isEmpty()) {
                narrow();
            }
        });
    }

    /** Completes when the pages stored so far have been narrowed. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(this::narrow, worker);
    }

    private void narrow() {
        if (!probed.isEmpty() && fences.get().join()) {
            probed.forEach(manager::narrow);
        }
        probed.clear();
    }

    private void probe(Page page) {
        Map<String, Optional<List<List<Cell>>>> answers = new HashMap<>();
        List<Footprint> narrowed = new ArrayList<>();
        for (Footprint wide : manager.footprints(page)) {
            Footprint footprint = wide;
            for (Optional<KeyProbe> next = footprint.nextProbe();
                    next.isPresent() && answers.size() < MAX_PROBES_PER_PAGE;
                    next = footprint.nextProbe()) {
                KeyProbe probe = next.get();
                footprint = answers.computeIfAbsent(probe.sql(), keys::rows)
                        .map(probe::narrowed)
                        .orElseGet(probe::abandoned);
            }
            narrowed.add(footprint);
        }
        if (!answers.isEmpty()) {
            probed.put(page, narrowed);
        }
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
