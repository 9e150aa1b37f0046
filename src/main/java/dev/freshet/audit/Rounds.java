package dev.freshet.audit;

import dev.freshet.core.Ticker;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The auditor's rounds: which page is next, and when. */
final class Rounds implements OutcomeListener {
    private static final Logger log = LoggerFactory.getLogger(Rounds.class);

    /** Pages drawn in one pass over the store. A smaller store is audited in full, round after round. */
    private static final int SAMPLE = 64;

    /**
     * SQL without ids counts for every fill that it overlaps. So an audit waits until the origin has
     * had no visitor for this long, but not for more than a few intervals: a busy site overlaps anyway.
     */
    private static final Duration LULL = Duration.ofSeconds(1);

    private static final int MAX_INTERVALS_WAITED = 6;

    private final Auditor auditor;
    private final Examiner examiner;
    private final PageStore store;
    private final Duration interval;
    private final Ticker ticker;
    private final Deque<Page> due = new ArrayDeque<>();
    private volatile long lastTripNanos;
    private int lastRenders = 1;

    Rounds(Auditor auditor, Examiner examiner, PageStore store, Duration interval, Ticker ticker) {
        this.auditor = auditor;
        this.examiner = examiner;
        this.store = store;
        this.interval = interval;
        this.ticker = ticker;
        this.lastTripNanos = ticker.nanos();
    }

    @Override
    public void on(Outcome outcome) {
        if (!(outcome instanceof Outcome.Hit)) {
            lastTripNanos = ticker.nanos();
        }
    }

    /** Waits for its turn, which is the later the more the last one cost, and audits one page. */
    Duration next() throws InterruptedException {
        Thread.sleep(interval.multipliedBy(Math.max(1, lastRenders)).toMillis());
        for (int waited = 0;
                waited < MAX_INTERVALS_WAITED && ticker.nanos() - lastTripNanos < LULL.toNanos();
                waited++) {
            Thread.sleep(interval.toMillis());
        }
        lastRenders = auditNext();
        return Duration.ZERO;
    }

    /** Returns how many renders it took. */
    private int auditNext() throws InterruptedException {
        try {
            due.removeIf(page -> !examiner.isStored(page));
            if (due.isEmpty()) {
                due.addAll(sample());
            }
            int renders = 0;
            while (renders == 0 && !due.isEmpty()) {
                renders = auditor.audit(due.remove()).renders();
            }
            return renders;
        } catch (RuntimeException | StackOverflowError e) {
            // The second comes from an operator's pattern that recurses once for each character.
            log.warn("An audit failed: {}", e.toString());
            return Examiner.MAX_RENDERS;
        }
    }

    private List<Page> sample() {
        Random random = ThreadLocalRandom.current();
        List<Page> drawn = new ArrayList<>();
        Iterator<Page> tracked =
                store.all().filter(page -> page.stamp() != null).iterator();
        for (int seen = 1; tracked.hasNext(); seen++) {
            Page page = tracked.next();
            if (seen <= SAMPLE) {
                drawn.add(page);
            } else if (random.nextInt(seen) < SAMPLE) {
                drawn.set(random.nextInt(SAMPLE), page);
            }
        }
        Collections.shuffle(drawn, random);
        return drawn;
    }
}
