package dev.freshet.report;

import com.google.common.collect.EvictingQueue;
import dev.freshet.core.Ticker;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's record of what went, from which every report is made.
 *
 * <p>The counter rises by one with each page that goes, and a page is stamped with the counter as it
 * stands. So a copy is stale exactly if its eURL went at a higher counter than its stamp. An eURL may
 * stand for several pages (hosts, variants): when one goes, the copies of all are dropped.
 *
 * <p>Each closed interval is one segment. The open interval is a run of small segments, cut whenever
 * somebody asks for news, which each UIR merges into one. So a poll or a push costs what changed since
 * the last one, however much the interval holds.
 */
public final class ReportLog implements Ledger {
    /** How many past intervals {@link #intervals} and {@link #carrierOf} know. */
    private static final int REMEMBERED_INTERVALS = 1_024;

    /**
     * An interval that an IR closed.
     *
     * @param number the IR's number; the first is 1, and they run on across epochs
     * @param after the counter at which it opened
     * @param updated U_all
     * @param queried U_QAU
     */
    public record Interval(long number, long after, Stamp closing, int updated, int queried) {}

    /** The first IR that carries a stamp, and whether it is out yet. Until then UIRs carry the stamp. */
    public record Carrier(long number, boolean issued) {}

    private final Schedule schedule;
    private final Ticker ticker;
    private final LongSupplier epochs;
    private final Queue<Interval> intervals = EvictingQueue.create(REMEMBERED_INTERVALS);
    private final Deque<Long> closings = new ArrayDeque<>();
    private volatile Runnable onChange = () -> {};

    private long epoch;
    private long counter;
    private Stamp current = new Stamp(0, 0);
    private long intervalStart;
    private Window window;
    private OpenSegment sinceIr;
    private OpenSegment sinceCut;
    private Report lastIr;
    private long irs;
    private long nextDueNanos;
    private long slot;

    /**
     * Starts the first epoch.
     *
     * @param epochs gives a number that no epoch had before, such as a random one
     */
    public ReportLog(Schedule schedule, Ticker ticker, LongSupplier epochs) {
        this.schedule = schedule;
        this.ticker = ticker;
        this.epochs = epochs;
        this.nextDueNanos = ticker.nanos() + schedule.step().toNanos();
        startEpoch(epochs.getAsLong());
    }

    /** Names who is told of each change. It runs under the cache's lock, so it may only wake another thread. */
    public void onChange(Runnable listener) {
        onChange = listener;
    }

    public Schedule schedule() {
        return schedule;
    }

    @Override
    public synchronized void newEpoch() {
        newEpoch(epochs.getAsLong());
    }

    /** Starts an epoch whose number several nodes have agreed on. */
    public synchronized void newEpoch(long number) {
        startEpoch(number);
        onChange.run();
    }

    @Override
    public synchronized Stamp stored(Eurl page) {
        sinceIr.stored(page);
        sinceCut.stored(page);
        return current();
    }

    @Override
    public synchronized Stamp gone(Eurl page) {
        counter++;
        sinceIr.gone(page, counter);
        sinceCut.gone(page, counter);
        onChange.run();
        return current();
    }

    @Override
    public synchronized Stamp allGone() {
        counter++;
        sinceIr.allGone(counter);
        sinceCut.allGone(counter);
        onChange.run();
        return current();
    }

    @Override
    public synchronized Stamp current() {
        // Pages that are stored between two changes share one.
        if (current.epoch() != epoch || current.counter() != counter) {
            current = new Stamp(epoch, counter);
        }
        return current;
    }

    /** All that went after a stamp, up to this moment; the whole window if the stamp is absent or foreign. */
    public synchronized Report since(@Nullable Stamp seen) {
        if (window.size() >= Report.MAX_SEGMENTS / 2) {
            mergeInterval();
        } else if (window.end().counter() < counter) {
            window.add(sinceCut.upTo(counter));
            sinceCut = openSegment();
        }
        return window.since(Report.Kind.DELTA, seen);
    }

    /** The IR or UIR whose time has come, if any. A caller that was held up gets one report, not a burst. */
    public synchronized Optional<Report> due() {
        long late = ticker.nanos() - nextDueNanos;
        if (late < 0) {
            return Optional.empty();
        }
        long step = schedule.step().toNanos();
        long steps = late / step + 1;
        nextDueNanos += steps * step;
        slot += steps;
        boolean closes = slot >= schedule.reportsPerInterval();
        slot %= schedule.reportsPerInterval();
        return Optional.of(closes ? ir() : uir());
    }

    public synchronized Duration untilDue() {
        return Duration.ofNanos(Math.max(0, nextDueNanos - ticker.nanos()));
    }

    /** What went since the last IR. */
    public synchronized Report uir() {
        mergeInterval();
        return window.since(Report.Kind.UIR, new Stamp(epoch, intervalStart));
    }

    /** Closes the interval now, and reports the last w. */
    public synchronized Report ir() {
        Report closed = uir();
        intervals.add(new Interval(++irs, intervalStart, current(), closed.updated(), closed.queried()));
        closings.addLast(counter);
        if (closings.size() > schedule.window()) {
            window.forgetUpTo(closings.removeFirst());
        }
        intervalStart = counter;
        sinceIr = openSegment();
        lastIr = window.since(Report.Kind.IR, null);
        return lastIr;
    }

    /** The latest IR; an empty one until the epoch's first interval closes. */
    public synchronized Report lastIr() {
        return lastIr;
    }

    /** The closed intervals, oldest first. */
    public synchronized List<Interval> intervals() {
        return List.copyOf(intervals);
    }

    /** Which IR carries a stamp that {@link #gone} returned. Empty if none did or will, or it is too long ago. */
    public synchronized Optional<Carrier> carrierOf(Stamp stamp) {
        if (stamp.epoch() == epoch && stamp.counter() > intervalStart && stamp.counter() <= counter) {
            return Optional.of(new Carrier(irs + 1, false));
        }
        return intervals.stream()
                .filter(interval -> interval.closing().epoch() == stamp.epoch()
                        && interval.after() < stamp.counter()
                        && stamp.counter() <= interval.closing().counter())
                .findFirst()
                .map(interval -> new Carrier(interval.number(), true));
    }

    private void mergeInterval() {
        if (counter > intervalStart) {
            window.add(sinceIr.upTo(counter));
            sinceCut = openSegment();
        }
    }

    private OpenSegment openSegment() {
        return new OpenSegment(counter, schedule.maxEntries());
    }

    private void startEpoch(long number) {
        epoch = number;
        counter = 0;
        intervalStart = 0;
        closings.clear();
        window = new Window(new Stamp(epoch, 0), schedule.maxEntries());
        sinceIr = openSegment();
        sinceCut = openSegment();
        lastIr = window.since(Report.Kind.IR, null);
    }
}
