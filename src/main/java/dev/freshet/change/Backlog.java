package dev.freshet.change;

import dev.freshet.core.Ticker;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a feed that is behind catch up at the cost of the tables that hold it up, before all hits stop. Their rows are
 * skipped, and each commit to one counts as a change of the whole table. Rows are blamed only if they take a large
 * share of the time, so a lag that the network or DDL caused costs no pages. For the feed's thread alone.
 */
final class Backlog {
    /** Fences leave twice a second and are trusted for two, so this leaves time for a few rounds. */
    static final Duration BEHIND = Duration.ofMillis(750);

    static final Duration CAUGHT_UP = Duration.ofMillis(250);

    /** Each time that rows have taken this long within a {@link #WINDOW} of being behind, the costliest tables are given up. */
    static final Duration ROUND = Duration.ofMillis(200);

    static final Duration WINDOW = Duration.ofSeconds(1);

    /** Over a slow network the feed never looks caught up, so a table is also tried again after this long. */
    static final Duration RETRY = Duration.ofSeconds(5);

    private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);

    private final Ticker ticker;
    private final LongSupplier lagNanos;
    private final Map<QualifiedName, Long> costs = new HashMap<>();
    private final Map<QualifiedName, Long> givenUpAt = new HashMap<>();
    private long roundStartNanos;
    private long roundNanos;

    /** The tables that were announced whole for the last commit that had any. */
    private final Set<QualifiedName> skipped = new HashSet<>();

    private Change.@Nullable Commit skippedIn;

    Backlog(Ticker ticker, LongSupplier lagNanos) {
        this.ticker = ticker;
        this.lagNanos = lagNanos;
    }

    /** Tells the listener of a change, or of one that covers it. */
    void pass(Change change, ChangeListener listener) {
        if (!(change instanceof Change.OfRow row)) {
            listener.changed(change);
        } else if (givenUpAt.containsKey(row.table())) {
            skip(row, listener);
        } else if (lagNanos.getAsLong() > BEHIND.toNanos()) {
            long start = ticker.nanos();
            listener.changed(row);
            charge(row.table(), start, ticker.nanos());
        } else {
            listener.changed(row);
        }
    }

    boolean hasSkipped(Change.Commit commit, QualifiedName table) {
        return commit.equals(skippedIn) && skipped.contains(table);
    }

    void fenceReturned() {
        if (lagNanos.getAsLong() <= CAUGHT_UP.toNanos()) {
            givenUpAt.clear();
            startRound();
        } else {
            long now = ticker.nanos();
            givenUpAt.values().removeIf(since -> now - since >= RETRY.toNanos());
        }
    }

    /** Once for each commit, since each becomes visible by itself and must refuse renders until then. */
    private void skip(Change.OfRow row, ChangeListener listener) {
        if (!row.commit().equals(skippedIn)) {
            skippedIn = row.commit();
            skipped.clear();
        }
        if (skipped.add(row.table())) {
            listener.rowsSkipped(new Change.OfTable(row.commit(), row.table()));
        }
    }

    private void charge(QualifiedName table, long start, long end) {
        if (costs.isEmpty() || start - roundStartNanos >= WINDOW.toNanos()) {
            startRound();
            roundStartNanos = start;
        }
        costs.merge(table, end - start, Long::sum);
        roundNanos += end - start;
        if (roundNanos >= ROUND.toNanos()) {
            long most = Collections.max(costs.values());
            costs.forEach((each, cost) -> {
                if (cost >= most / 2 && givenUpAt.putIfAbsent(each, end) == null) {
                    LOG.warn("The change feed is behind, so for now any change to {} drops all its pages.", each);
                }
            });
            startRound();
        }
    }

    private void startRound() {
        costs.clear();
        roundNanos = 0;
    }
}
