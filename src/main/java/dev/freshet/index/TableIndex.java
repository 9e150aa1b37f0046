package dev.freshet.index;

import com.google.common.collect.Streams;
import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.Anchor.Axis;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.Row;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The distinct reads of one table, filed by anchor, so that a row change visits only those that it may touch. */
final class TableIndex {
    private final Set<TableRead> unanchored = new HashSet<>();
    private final Map<Axis, OnAxis> axes = new HashMap<>();

    private static final class OnAxis {
        final Map<Anchor.Key, SmallSet<TableRead>> byKey = new Object2ObjectOpenHashMap<>();
        final Intervals<TableRead> ranges = new Intervals<>();

        /** A read with several keys comes once for each. */
        Stream<TableRead> all() {
            return Stream.concat(byKey.values().stream().flatMap(Streams::stream), ranges.values().stream());
        }

        void candidates(Axis axis, Row row, Set<TableRead> found) {
            Cell cell = row.get(axis.column());
            if (cell.equals(Cell.NULL)) {
                return;
            }
            Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
            if (key == null) {
                all().forEach(found::add);
                return;
            }
            SmallSet<TableRead> equal = byKey.get(key);
            if (equal != null) {
                equal.forEach(found::add);
            }
            ranges.holding(key, found::add);
        }
    }

    void add(TableRead read) {
        Anchor anchor = read.anchor();
        Axis axis = axisOf(anchor);
        if (axis == null) {
            unanchored.add(read);
            return;
        }
        OnAxis filed = axes.computeIfAbsent(axis, unused -> new OnAxis());
        if (anchor instanceof Anchor.Keys keys) {
            keys.keys()
                    .forEach(key -> filed.byKey
                            .computeIfAbsent(key, unused -> new SmallSet<>())
                            .add(read));
        } else if (anchor instanceof Anchor.Range range) {
            filed.ranges.add(read, range);
        }
    }

    void remove(TableRead read) {
        Anchor anchor = read.anchor();
        Axis axis = axisOf(anchor);
        if (axis == null) {
            unanchored.remove(read);
            return;
        }
        OnAxis filed = Objects.requireNonNull(axes.get(axis));
        filed.ranges.remove(read);
        if (anchor instanceof Anchor.Keys keys) {
            for (Anchor.Key key : keys.keys()) {
                filed.byKey.computeIfPresent(key, (unused, reads) -> {
                    reads.remove(read);
                    return reads.isEmpty() ? null : reads;
                });
            }
        }
        if (filed.byKey.isEmpty() && filed.ranges.values().isEmpty()) {
            axes.remove(axis);
        }
    }

    boolean isEmpty() {
        return unanchored.isEmpty() && axes.isEmpty();
    }

    Stream<TableRead> all() {
        return Stream.concat(
                unanchored.stream(), axes.values().stream().flatMap(OnAxis::all).distinct());
    }

    Stream<TableRead> touchedBy(Change.OfRow change) {
        Set<TableRead> candidates = new HashSet<>();
        axes.forEach((axis, filed) -> {
            if (change.before() != null) {
                filed.candidates(axis, change.before(), candidates);
            }
            if (change.after() != null) {
                filed.candidates(axis, change.after(), candidates);
            }
        });
        return Stream.concat(unanchored.stream(), candidates.stream()).filter(read -> read.touchedBy(change));
    }

    private static @Nullable Axis axisOf(Anchor anchor) {
        if (anchor instanceof Anchor.Keys keys) {
            // Without keys it could be filed under none.
            return keys.keys().isEmpty() ? null : keys.axis();
        }
        return anchor instanceof Anchor.Range range ? range.axis() : null;
    }
}
