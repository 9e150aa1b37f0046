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
 * skipped, and each commit to one counts as a change of the whole table. Only time spent on rows is blamed, so a lag
 * that the network or DDL caused costs no pages. For the feed's thread alone.
 */
final class Backlog {
    /** Fences leave twice a second and are trusted for two, so this leaves time for a few rounds. */
    static final Duration BEHIND = Duration.ofMillis(750);

    static final Duration CAUGHT_UP = Duration.ofMillis(250);

    /** Each time that rows have taken this long while the feed is behind, the costliest tables are given up. */
    static final Duration ROUND = Duration.ofMillis(200);

    private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);

    private final Ticker ticker;
    private final LongSupplier lagNanos;
    private final Map<QualifiedName, Long> costs = new HashMap<>();
    private final Set<QualifiedName> givenUp = new HashSet<>();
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
        } else if (givenUp.contains(row.table())) {
            skip(row, listener);
        } else if (lagNanos.getAsLong() > BEHIND.toNanos()) {
            long start = ticker.nanos();
            listener.changed(row);
            charge(row.table(), ticker.nanos() - start);
        } else {
            listener.changed(row);
        }
    }

    boolean hasSkipped(Change.Commit commit, QualifiedName table) {
        return commit.equals(skippedIn) && skipped.contains(table);
    }

    void fenceReturned() {
        if (lagNanos.getAsLong() <= CAUGHT_UP.toNanos()) {
            givenUp.clear();
            startRound();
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

    private void charge(QualifiedName table, long nanos) {
        costs.merge(table, nanos, Long::sum);
        roundNanos += nanos;
        if (roundNanos >= ROUND.toNanos()) {
            long most = Collections.max(costs.values());
            costs.forEach((each, cost) -> {
                if (cost >= most / 2 && givenUp.add(each)) {
                    LOG.warn(
                            "The change feed is behind, so until it catches up any change to {} drops all its pages.",
                            each);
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
