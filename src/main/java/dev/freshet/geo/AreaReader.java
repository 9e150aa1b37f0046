package dev.freshet.geo;

import dev.freshet.client.ClientReason;
import dev.freshet.client.Fetch;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges the copies that have a place, beside a {@link ReportClient} that has all copies, the position and the
 * trust. Before the client is given the {@link AreaReport#rest} of a range, the copies that {@link #hear} returns
 * must go; and a placed page is kept only if neither objects. So this class only ever takes copies away, and no
 * filter, however it came, can make one valid. A null place is an unknown one, and counts as outside the area. Not
 * thread-safe.
 *
 * @param <K> the owner's name for a copy
 */
public final class AreaReader<K> {
    private static final int MAX_REMEMBERED = 4 * Report.MAX_ENTRIES;

    private static final class Copy {
        final Eurl page;
        final Place place;
        final Stamp stamp;

        /** Up to where the carousel has said "unchanged". It spares a needless drop, and counts for no range. */
        long cleared;

        Copy(Eurl page, Place place, Stamp stamp) {
            this.page = page;
            this.place = place;
            this.stamp = stamp;
        }

        /** A copy that has been kept is good at the client's position, whatever its stamp. */
        long goodAt(Stamp position) {
            return Math.max(stamp.counter(), position.counter());
        }
    }

    /** A range; or, without one, a full report that was heard in place of ranges. */
    private record Heard(
            long nanos, Report report, @Nullable AreaReport range) {
        int weight() {
            return 1 + report.updated() + (range == null ? 0 : range.patches().size());
        }

        boolean suspects(Eurl page, @Nullable Place place, Stamp stamp) {
            return report.epoch() == stamp.epoch()
                    && (range == null
                            ? report.segments().stream().anyMatch(segment -> segment.invalidates(page, stamp.counter()))
                            : range.suspects(page, place, stamp.counter()));
        }
    }

    private final Area area;
    private final Ticker ticker;
    private final Map<K, Copy> inside = new HashMap<>();
    private final NavigableMap<Integer, Map<K, Copy>> insideByLatitude = new TreeMap<>();
    private final Map<K, Stamp> outside = new LinkedHashMap<>();
    private final Deque<Heard> heard = new ArrayDeque<>();
    private int remembered;

    /** When the latest report was heard that had to be let go early. */
    private @Nullable Long overflowNanos;

    public AreaReader(Area area, Ticker ticker) {
        this.area = area;
        this.ticker = ticker;
    }

    public Area area() {
        return area;
    }

    /** Why a page that has arrived must not be kept, given the ranges heard lately; or null. */
    public @Nullable Reason objection(Fetch fetch, Eurl page, @Nullable Place place, Stamp stamp) {
        long horizon = fetch.startNanos() - Fetch.UPSTREAM_LAG.toNanos();
        boolean suspect = overflowNanos != null && overflowNanos - horizon >= 0;
        for (Iterator<Heard> back = heard.descendingIterator(); back.hasNext() && !suspect; ) {
            Heard next = back.next();
            if (next.nanos() - horizon < 0) {
                break;
            }
            suspect = next.suspects(page, place, stamp);
        }
        if (!suspect) {
            return null;
        }
        return (place != null && area.contains(place)) ? ClientReason.OVERTAKEN_BY_REPORT : AreaReason.OUTSIDE_AREA;
    }

    public void keep(K key, Eurl page, @Nullable Place place, Stamp stamp) {
        forget(key);
        if (place != null && area.contains(place)) {
            Copy copy = new Copy(page, place, stamp);
            inside.put(key, copy);
            insideByLatitude
                    .computeIfAbsent(Area.micro(place.latitude()), unused -> new LinkedHashMap<>(2))
                    .put(key, copy);
        } else {
            outside.put(key, stamp);
        }
    }

    /** Call for every copy that goes, including those that this class named. */
    public void forget(K key) {
        outside.remove(key);
        Copy copy = inside.remove(key);
        if (copy != null) {
            insideByLatitude.computeIfPresent(Area.micro(copy.place.latitude()), (latitude, row) -> {
                row.remove(key);
                return row.isEmpty() ? null : row;
            });
        }
    }

    /** Whether there are copies that only the full reports can keep valid. */
    public boolean holdsOutside() {
        return !outside.isEmpty();
    }

    /**
     * Takes a range for this reader's area, and returns the copies that must go.
     *
     * @param position the client's, before it hears the rest; in another epoch, it voids all copies itself
     */
    public Map<K, AreaReason> hear(AreaReport range, @Nullable Stamp position) {
        if (!range.area().equals(area)) {
            throw new IllegalArgumentException("the range is for another area");
        }
        remember(new Heard(ticker.nanos(), range.rest(), range));
        Map<K, AreaReason> stale = new LinkedHashMap<>();
        if (position != null && position.epoch() == range.rest().epoch()) {
            for (AreaReport.Patch patch : range.patches()) {
                near(patch.cell(), (key, copy) -> {
                    if (patch.suspects(copy.page, copy.place, copy.goodAt(position))) {
                        stale.put(key, AreaReason.REPORTED_IN_AREA);
                    }
                });
            }
            outside.forEach((key, stamp) -> {
                if (range.leavesOut(Math.max(stamp.counter(), position.counter()))) {
                    stale.put(key, AreaReason.OUTSIDE_AREA);
                }
            });
        }
        return stale;
    }

    /** Takes a full report in place of the ranges that it covers, so that pages from outside can be judged too. */
    public void widen(Report full) {
        heard.removeIf(old -> old.report().epoch() == full.epoch()
                && old.report().from() >= full.from()
                && old.report().to() <= full.to());
        remembered = heard.stream().mapToInt(Heard::weight).sum();
        remember(new Heard(ticker.nanos(), full, null));
    }

    /** Takes a piece of the carousel, and returns the copies for which the server must be asked. */
    public List<K> overhear(Fragment fragment, Plan plan, Stamp position) {
        List<K> toAsk = new ArrayList<>();
        long to = fragment.to().counter();
        if (fragment.to().epoch() != position.epoch() || to <= position.counter() || to == fragment.from()) {
            return toAsk;
        }
        fragment.slots(plan).forEach(slot -> {
            Area block = plan.areaOf(slot);
            Filter filter = fragment.filter(plan, slot);
            near(block, (key, copy) -> {
                long goodAt = Math.max(copy.goodAt(position), copy.cleared);
                if (goodAt < to && block.contains(copy.place)) {
                    switch (Finding.of(plan.layout().block(slot), filter, copy.page)) {
                        case UNCHANGED -> copy.cleared = goodAt >= fragment.from() ? to : copy.cleared;
                        case ASK -> toAsk.add(key);
                        case WAIT -> {}
                    }
                }
            });
        });
        return toAsk;
    }

    /** Visits at least the copies that lie in both a block and the area. */
    private void near(Area block, BiConsumer<K, Copy> visitor) {
        if (block.overlaps(area)) {
            insideByLatitude
                    .subMap(block.south(), true, block.north(), true)
                    .values()
                    .forEach(row -> row.forEach(visitor));
        }
    }

    private void remember(Heard latest) {
        heard.addLast(latest);
        remembered += latest.weight();
        long useful = Fetch.LONGEST.plus(Fetch.UPSTREAM_LAG).toNanos();
        while (remembered > MAX_REMEMBERED || latest.nanos() - heard.getFirst().nanos() > useful) {
            Heard oldest = heard.removeFirst();
            remembered -= oldest.weight();
            overflowNanos = oldest.nanos();
        }
    }
}
