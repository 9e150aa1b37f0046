package dev.freshet.geo;

import dev.freshet.core.Ticker;
import dev.freshet.report.Ledger;
import dev.freshet.report.Report;
import dev.freshet.report.Schedule;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's record of where pages went, from which ranges and cycles are made. It stands before the ordinary
 * ledger, so it has the same stamps and misses none of them.
 *
 * <p>A page that goes counts as having no place until {@link #locate} gives it one. Pages without a place are
 * reported to every reader, so a report that is made between the two steps is only longer than it need be.
 */
public final class AreaLog implements Ledger {
    /** With these, a page that did not go matches a range's filter about once in 10,000 times. */
    private static final int BYTES_PER_PAGE = 3;

    private static final int HASHES = 8;

    private static final int MANY_CHANGES = 4_096;

    private record Gone(
            Eurl page, long counter, long nanos, @Nullable Place place) {}

    private record Stretch(long from, Stamp to, long dropBefore, List<Gone> latestFirst) {}

    private final Ledger ledger;
    private final Schedule schedule;
    private final Ticker ticker;
    private final Deque<Gone> gone = new ArrayDeque<>();
    private volatile Runnable onChange = () -> {};

    /** What went up to this counter is forgotten. */
    private long floor;

    private long dropBefore;

    /** From now on, nobody else may write to {@code ledger}. */
    public AreaLog(Ledger ledger, Schedule schedule, Ticker ticker) {
        this.ledger = ledger;
        this.schedule = schedule;
        this.ticker = ticker;
        this.floor = ledger.current().counter();
    }

    /** Names who is told of each change. It runs under the cache's lock, so it may only wake another thread. */
    public void onChange(Runnable listener) {
        onChange = listener;
    }

    @Override
    public synchronized void newEpoch() {
        ledger.newEpoch();
        restart(0);
    }

    @Override
    public Stamp stored(Eurl page) {
        return ledger.stored(page);
    }

    @Override
    public synchronized Stamp gone(Eurl page) {
        Stamp stamp = ledger.gone(page);
        long now = ticker.nanos();
        gone.addLast(new Gone(page, stamp.counter(), now, null));
        while (now - gone.getFirst().nanos() > schedule.span().toNanos()) {
            floor = gone.removeFirst().counter();
        }
        if (gone.size() > schedule.maxEntries()) {
            dropBefore = gone.removeFirst().counter();
        }
        return stamp;
    }

    /** Says where the page was for which {@link #gone} has just returned {@code stamp}: as its copies have it. */
    public synchronized void locate(Stamp stamp, @Nullable Place place) {
        if (!gone.isEmpty() && stamp.equals(current())) {
            Gone last = gone.removeLast();
            gone.addLast(new Gone(last.page(), last.counter(), last.nanos(), place));
        }
        onChange.run();
    }

    @Override
    public synchronized Stamp allGone() {
        Stamp stamp = ledger.allGone();
        restart(stamp.counter());
        return stamp;
    }

    @Override
    public Stamp current() {
        return ledger.current();
    }

    /** What went in an area or without a place, after a stamp; in the whole window if that is absent or foreign. */
    public AreaReport since(@Nullable Stamp seen, Area area, Grid grid) {
        Stretch stretch = after(seen);
        List<Segment.Entry> unplaced = new ArrayList<>();
        Map<Integer, List<Gone>> byCell = new TreeMap<>();
        for (Gone page : stretch.latestFirst()) {
            Place place = page.place();
            if (place == null) {
                unplaced.add(new Segment.Entry(page.page().bits(), page.counter(), true));
            } else if (area.contains(place)) {
                byCell.computeIfAbsent(grid.cellOf(place), unused -> new ArrayList<>())
                        .add(page);
            }
        }
        List<AreaReport.Patch> patches = new ArrayList<>();
        byCell.forEach((cell, pages) -> patches.add(patch(grid.areaOf(new Block(cell, 0)), pages)));
        long to = stretch.to().counter();
        List<Segment> segments = stretch.from() == to
                ? List.of()
                : List.of(new Segment(stretch.from(), to, stretch.dropBefore(), Segment.EXACT, unplaced));
        return new AreaReport(
                area, patches, new Report(Report.Kind.DELTA, stretch.to().epoch(), stretch.from(), segments));
    }

    /** Whether the range after a stamp is costly to make, whatever its area. */
    public synchronized boolean isLong(@Nullable Stamp seen) {
        return Math.min(gone.size(), current().counter() - counterOf(seen)) > MANY_CHANGES;
    }

    /** The placed pages that went after a stamp, as far back as each is still known by name. */
    public Cycle cycle(Stamp seen, Plan plan) {
        Stretch stretch = after(seen);
        Cycle cycle = new Cycle(plan, Math.max(stretch.from(), stretch.dropBefore()), stretch.to());
        for (Gone page : stretch.latestFirst()) {
            if (page.place() != null) {
                cycle.add(page.page(), page.place());
            }
        }
        return cycle;
    }

    private synchronized Stretch after(@Nullable Stamp seen) {
        Stamp to = current();
        long from = Math.min(Math.max(counterOf(seen), floor), to.counter());
        List<Gone> latestFirst = new ArrayList<>();
        for (Iterator<Gone> back = gone.descendingIterator(); back.hasNext(); ) {
            Gone page = back.next();
            if (page.counter() <= from) {
                break;
            }
            latestFirst.add(page);
        }
        return new Stretch(from, to, dropBefore > from ? dropBefore : 0, latestFirst);
    }

    private long counterOf(@Nullable Stamp seen) {
        return seen != null && seen.epoch() == current().epoch() ? seen.counter() : 0;
    }

    private static AreaReport.Patch patch(Area cell, List<Gone> latestFirst) {
        Set<Eurl> pages = latestFirst.stream().map(Gone::page).collect(Collectors.toSet());
        Filter filter = new Filter(Math.min(1 + BYTES_PER_PAGE * pages.size(), AreaCodec.MAX_PATCH_BYTES), HASHES);
        pages.forEach(filter::add);
        return new AreaReport.Patch(cell, latestFirst.get(0).counter(), filter);
    }

    private void restart(long allGoneAt) {
        gone.clear();
        floor = 0;
        dropBefore = allGoneAt;
        onChange.run();
    }
}
