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

/**
 * Narrows the far sides of a stored page's joins, in the background. This needs no race check of its
 * own: the page is indexed, wide, before its keys are asked for, and a commit that makes those keys
 * differ from the ones that it read touches the near side, which drops it.
 */
public final class Narrower implements CacheListener, AutoCloseable {
    /** Pages waiting beyond this stay wide. */
    static final int MAX_WAITING = 10_000;

    /** Joins of one page beyond this stay wide. */
    static final int MAX_PROBES_PER_PAGE = 200;

    /** Runs a probe's query; empty if it failed. */
    @FunctionalInterface
    public interface KeySource {
        Optional<List<List<Cell>>> rows(String sql);
    }

    private final CacheManager manager;
    private final KeySource keys;
    private final ThreadPoolExecutor worker = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            Threads.named("narrower"),
            new ThreadPoolExecutor.DiscardPolicy());

    public Narrower(CacheManager manager, KeySource keys) {
        this.manager = manager;
        this.keys = keys;
    }

    @Override
    public void stored(Page page) {
        worker.execute(() -> narrow(page));
    }

    /** Completes when the pages stored so far have been narrowed. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(() -> {}, worker);
    }

    private void narrow(Page page) {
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
            manager.narrow(page, narrowed);
        }
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
