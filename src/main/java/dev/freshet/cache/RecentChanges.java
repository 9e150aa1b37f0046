package dev.freshet.cache;

import com.google.common.base.Suppliers;
import dev.freshet.index.PageIndex;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The changes that a render in progress may have missed. A change is kept until a snapshot has shown
 * it visible, and then for as long as a render or a transaction is likely to last. Not thread-safe.
 */
final class RecentChanges {
    static final Duration KEPT = Duration.ofSeconds(60);

    /** Past this many bytes of rows, the oldest are widened to their tables. */
    static final long MAX_ROW_BYTES = 32L << 20;

    /** Past this many confirmed transactions, the oldest are forgotten, and fills that old are refused. */
    static final int MAX_TRANSACTIONS = 50_000;

    private static final int BYTES_PER_CELL = 80;

    private final Map<Long, Batch> unconfirmed = new HashMap<>();
    private final Deque<Batch> confirmed = new ArrayDeque<>();
    private final Set<Batch> holdingRows = new LinkedHashSet<>();
    private long rowBytes;

    /** Changes confirmed up to here are no longer known. */
    private long horizonNanos;

    /** What has arrived of one transaction. */
    private static final class Batch {
        List<Change> changes = new ArrayList<>(2);
        long rowBytes;
        long confirmedNanos;
    }

    /** One render's dependencies, indexed at the first change to one of their tables. Most renders meet none. */
    private static final class RenderReads {
        final Set<QualifiedName> tables = new HashSet<>();
        final Supplier<PageIndex<Dependency>> index;
        final BooleanSupplier hasTime;
        final long oldestNanos;

        RenderReads(List<Dependency> dependencies, BooleanSupplier hasTime) {
            this.hasTime = hasTime;
            dependencies.forEach(each -> each.footprint().reads().forEach(read -> tables.add(read.table())));
            oldestNanos = dependencies.stream()
                    .mapToLong(Dependency::sinceNanos)
                    .reduce((a, b) -> a - b < 0 ? a : b)
                    .orElse(0);
            index = Suppliers.memoize(() -> {
                PageIndex<Dependency> built = new PageIndex<>();
                dependencies.forEach(each -> built.put(each, List.of(each.footprint())));
                return built;
            });
        }

        boolean anyTouched(List<Change> changes, Predicate<Dependency> mayHaveMissed) {
            for (Change change : changes) {
                boolean elsewhere = change instanceof Change.OfRow row && !tables.contains(row.table());
                if (!elsewhere && (!hasTime.getAsBoolean() || touched(change).anyMatch(mayHaveMissed))) {
                    return true;
                }
            }
            return false;
        }

        private Stream<Dependency> touched(Change change) {
            return index.get().touchedBy(change, hasTime).keySet().stream();
        }
    }

    RecentChanges(long epochStartNanos) {
        horizonNanos = epochStartNanos;
    }

    /** Notes a change that other connections may not see yet. */
    void add(Change change) {
        Batch batch = unconfirmed.computeIfAbsent(change.commit().xid(), unused -> new Batch());
        batch.changes.add(change);
        if (change instanceof Change.OfRow row) {
            long bytes = bytes(row.before()) + bytes(row.after());
            batch.rowBytes += bytes;
            rowBytes += bytes;
            holdingRows.add(batch);
            while (rowBytes > MAX_ROW_BYTES) {
                widen(holdingRows.iterator().next());
            }
        }
    }

    void addVisible(Change change, long now) {
        Batch batch = new Batch();
        batch.changes.add(change);
        confirm(batch, now);
    }

    /** A snapshot taken no later than {@code now} sees these transactions, and so will every later one. */
    void confirm(LongPredicate visible, long now) {
        unconfirmed.entrySet().removeIf(entry -> {
            boolean seen = visible.test(entry.getKey());
            if (seen) {
                confirm(entry.getValue(), now);
            }
            return seen;
        });
    }

    void trim(long now) {
        while (!confirmed.isEmpty()
                && (confirmed.size() > MAX_TRANSACTIONS
                        || now - confirmed.getFirst().confirmedNanos > KEPT.toNanos())) {
            Batch oldest = confirmed.removeFirst();
            horizonNanos = oldest.confirmedNanos;
            release(oldest);
        }
    }

    /**
     * Why a page with these dependencies cannot be stored, or null if it missed nothing. A change to one of their
     * tables that there is no time to try counts as missed.
     */
    @Nullable
    FillReason objection(List<Dependency> dependencies, BooleanSupplier hasTime) {
        if (dependencies.stream().anyMatch(dependency -> dependency.sinceNanos() - horizonNanos <= 0)) {
            return FillReason.OLD_SNAPSHOT;
        }
        var render = new RenderReads(dependencies, hasTime);
        for (Batch batch : unconfirmed.values()) {
            if (render.anyTouched(batch.changes, dependency -> true)) {
                return FillReason.CHANGED_DURING_RENDER;
            }
        }
        for (Iterator<Batch> newestFirst = confirmed.descendingIterator(); newestFirst.hasNext(); ) {
            Batch batch = newestFirst.next();
            if (batch.confirmedNanos - render.oldestNanos < 0) {
                break;
            }
            if (render.anyTouched(batch.changes, dependency -> batch.confirmedNanos - dependency.sinceNanos() >= 0)) {
                return FillReason.CHANGED_DURING_RENDER;
            }
        }
        return null;
    }

    private void confirm(Batch batch, long now) {
        batch.confirmedNanos = now;
        confirmed.addLast(batch);
        trim(now);
    }

    private void widen(Batch batch) {
        batch.changes = batch.changes.stream()
                .map(change ->
                        change instanceof Change.OfRow row ? new Change.OfTable(row.commit(), row.table()) : change)
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        release(batch);
    }

    private void release(Batch batch) {
        holdingRows.remove(batch);
        rowBytes -= batch.rowBytes;
        batch.rowBytes = 0;
    }

    private static long bytes(@Nullable Row row) {
        long bytes = BYTES_PER_CELL;
        if (row != null) {
            for (Cell cell : row.cells().values()) {
                bytes += BYTES_PER_CELL
                        + (cell instanceof Cell.Text text ? text.text().length() : 0);
            }
        }
        return bytes;
    }
}
