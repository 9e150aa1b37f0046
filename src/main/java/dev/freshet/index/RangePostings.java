package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import java.util.function.Consumer;

/** Reads by the ranges that they ask for. */
final class RangePostings implements Postings {
    /** Overlaps are counted one by one, so no further than this. */
    private static final int MAX_COUNTED = 256;

    /** One read can have several ranges. */
    private record Entry(TableRead read, Anchor range) {}

    private final Anchor.Axis axis;
    private final Intervals<Entry> ranges = new Intervals<>();

    RangePostings(Anchor.Axis axis) {
        this.axis = axis;
    }

    @Override
    public void add(TableRead read, Anchor anchor) {
        ranges.add(new Entry(read, anchor), (Anchor.Range) anchor);
    }

    @Override
    public void remove(TableRead read, Anchor anchor) {
        ranges.remove(new Entry(read, anchor));
    }

    @Override
    public int crowd(Anchor anchor, int enough) {
        int counted = ranges.overlapping((Anchor.Range) anchor, Math.min(enough, MAX_COUNTED));
        return counted < MAX_COUNTED ? counted : UNCOUNTED;
    }

    @Override
    public void admitting(Cell cell, Consumer<TableRead> found) {
        Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
        if (key != null) {
            ranges.holding(key, entry -> found.accept(entry.read()));
        } else if (!cell.equals(Cell.NULL)) {
            forEach(found);
        }
    }

    @Override
    public int count(Cell cell, int enough) {
        Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
        if (key != null) {
            return ranges.overlapping(new Anchor.Range(axis, key, key), enough);
        }
        return cell.equals(Cell.NULL) ? 0 : ranges.values().size();
    }

    @Override
    public void forEach(Consumer<TableRead> found) {
        ranges.values().forEach(entry -> found.accept(entry.read()));
    }

    @Override
    public boolean isEmpty() {
        return ranges.values().isEmpty();
    }
}
