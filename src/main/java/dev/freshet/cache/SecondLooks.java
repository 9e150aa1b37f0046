package dev.freshet.cache;

import dev.freshet.attribution.Attribution;
import dev.freshet.footprint.Footprint;
import dev.freshet.store.Page;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import org.jspecify.annotations.Nullable;

/**
 * Pages that were stored with reads that may be their neighbours'. Nobody renders a stored page again, so it would
 * keep them until one of them dropped it. A second render in the background shows which it needs.
 */
public final class SecondLooks {

    /** Past this, the pages that have waited longest stay as they are. */
    static final int MAX_WAITING = 1_000;

    static final Duration LONGEST_REST = Duration.ofSeconds(10);

    private final BlockingDeque<WeakReference<Page>> waiting = new LinkedBlockingDeque<>(MAX_WAITING);
    private final CacheManager manager;
    private final Attribution attribution;
    private final @Nullable Narrower narrower;

    /** The {@code narrower} is null if joins are not narrowed. */
    public SecondLooks(CacheManager manager, Attribution attribution, @Nullable Narrower narrower) {
        this.manager = manager;
        this.attribution = attribution;
        this.narrower = narrower;
    }

    /** Waits for a page to render again. The newest comes first: its first render is the likeliest to still compare. */
    public Page take() throws InterruptedException {
        while (true) {
            Page page = waiting.takeLast().get();
            if (page != null && manager.tracks(page)) {
                return page;
            }
        }
    }

    /** How long to rest after a render that took this long: as long again for each request now at the origin. */
    public Duration restAfter(Duration render) {
        Duration rest = render.multipliedBy(attribution.requestsInFlight());
        return rest.compareTo(LONGEST_REST) < 0 ? rest : LONGEST_REST;
    }

    /** A page that has been {@code compared} with an earlier render has less to gain, and comes last. */
    void add(Page page, boolean compared) {
        if (compared) {
            waiting.offerFirst(new WeakReference<>(page));
            return;
        }
        while (!waiting.offerLast(new WeakReference<>(page))) {
            waiting.pollFirst();
        }
    }

    /** Leaves a page with these of its footprints. */
    void narrow(Page page, List<Footprint> needed) {
        if (needed.stream().allMatch(footprint -> footprint.reads().isEmpty())) {
            manager.drop(page, FillReason.NO_TABLE_READ);
        } else if (narrower == null) {
            manager.narrow(page, needed);
        } else {
            narrower.keepOnly(page, needed);
        }
    }
}
