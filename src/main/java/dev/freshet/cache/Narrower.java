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
 *
 * <p>Most of a page's joins are also its neighbours', so it takes {@link Precedents} in place of probes where it can.
 * These need no fence, since they are never ahead of the feed. The witness is looked at after the page is indexed, so
 * a commit that changes the keys has either dropped the witness by then, or goes on to drop the page.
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

    /**
     * What a page may be indexed under.
     *
     * @param answered the joins whose probes were all answered, each with what it became
     */
    private record Proposal(List<Footprint> footprints, Map<Footprint, Footprint> answered) {}

    private final Precedents precedents = new Precedents();
    private final CacheManager manager;
    private final KeySource keys;
    private final Supplier<CompletableFuture<Boolean>> fences;

    /** Waiting for a fence. Only the worker uses it. */
    private final Map<Page, Proposal> probed = new HashMap<>();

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
        worker.execute(() -> handle(page));
    }

    /** Leaves a page with these of the footprints that it was stored with. On the worker, so that no proposal undoes it. */
    void keepOnly(Page page, List<Footprint> needed) {
        worker.execute(() -> {
            probed.remove(page);
            manager.narrow(
                    page, needed.stream().map(wide -> asIndexed(page, wide)).toList());
            handle(page);
        });
    }

    private Footprint asIndexed(Page page, Footprint wide) {
        Footprint known = precedents.find(wide, manager::tracks);
        return known != null && manager.tracks(page, known) ? known : wide;
    }

    private void handle(Page page) {
        propose(page);
        if (probed.size() >= BATCH || worker.getQueue().isEmpty()) {
            narrow();
        }
    }

    /** Completes when the pages stored so far have been narrowed. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.runAsync(this::narrow, worker);
    }

    private void narrow() {
        if (!probed.isEmpty() && fences.get().join()) {
            probed.forEach(this::adopt);
        }
        probed.clear();
    }

    private void adopt(Page page, Proposal proposal) {
        if (manager.narrow(page, proposal.footprints())) {
            proposal.answered().forEach((wide, narrowed) -> precedents.put(wide, narrowed, page));
        }
    }

    private void propose(Page page) {
        Map<String, Optional<List<List<Cell>>>> answers = new HashMap<>();
        Proposal proposal = new Proposal(new ArrayList<>(), new HashMap<>());
        for (Footprint wide : manager.footprints(page)) {
            Footprint known = precedents.find(wide, manager::tracks);
            if (known == null) {
                probe(wide, answers, proposal);
            } else {
                proposal.footprints().add(known);
                proposal.answered().put(wide, known);
            }
        }
        if (!answers.isEmpty()) {
            probed.put(page, proposal);
        } else if (!proposal.answered().isEmpty()) {
            adopt(page, proposal);
        }
    }

    private void probe(Footprint wide, Map<String, Optional<List<List<Cell>>>> answers, Proposal proposal) {
        Footprint footprint = wide;
        Optional<KeyProbe> next = footprint.nextProbe();
        boolean answered = next.isPresent();
        for (; next.isPresent() && answers.size() < MAX_PROBES_PER_PAGE; next = footprint.nextProbe()) {
            KeyProbe probe = next.get();
            Optional<List<List<Cell>>> rows = answers.computeIfAbsent(probe.sql(), keys::rows);
            answered &= rows.isPresent();
            footprint = rows.map(probe::narrowed).orElseGet(probe::abandoned);
        }
        proposal.footprints().add(footprint);
        if (answered && next.isEmpty()) {
            proposal.answered().put(wide, footprint);
        }
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
