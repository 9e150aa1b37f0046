package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Reads by the values that they ask for. */
final class KeyPostings implements Postings {
    private final Anchor.Axis axis;
    private final Map<Anchor.Key, SmallSet<TableRead>> byKey = new Object2ObjectOpenHashMap<>();
    private int entries;

    KeyPostings(Anchor.Axis axis) {
        this.axis = axis;
    }

    @Override
    public void add(TableRead read, Anchor anchor) {
        for (Anchor.Key key : ((Anchor.Keys) anchor).keys()) {
            entries += byKey.computeIfAbsent(key, unused -> new SmallSet<>()).add(read) ? 1 : 0;
        }
    }

    @Override
    public void remove(TableRead read, Anchor anchor) {
        for (Anchor.Key key : ((Anchor.Keys) anchor).keys()) {
            byKey.computeIfPresent(key, (unused, reads) -> {
                entries -= reads.remove(read) ? 1 : 0;
                return reads.isEmpty() ? null : reads;
            });
        }
    }

    @Override
    public int crowd(Anchor anchor, int enough) {
        int most = 0;
        for (Anchor.Key key : ((Anchor.Keys) anchor).keys()) {
            SmallSet<TableRead> reads = byKey.get(key);
            most = Math.max(most, reads == null ? 0 : reads.size());
        }
        return most;
    }

    @Override
    public void admitting(Cell cell, Consumer<TableRead> found) {
        Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
        if (key != null) {
            SmallSet<TableRead> reads = byKey.get(key);
            if (reads != null) {
                reads.forEach(found);
            }
        } else if (!cell.equals(Cell.NULL)) {
            forEach(found);
        }
    }

    @Override
    public int count(Cell cell, int enough) {
        Anchor.Key key = cell instanceof Cell.Text text ? axis.keyOf(text.text()) : null;
        if (key != null) {
            SmallSet<TableRead> reads = byKey.get(key);
            return reads == null ? 0 : reads.size();
        }
        return cell.equals(Cell.NULL) ? 0 : entries;
    }

    @Override
    public void forEach(Consumer<TableRead> found) {
        byKey.values().forEach(reads -> reads.forEach(found));
    }

    @Override
    public boolean isEmpty() {
        return byKey.isEmpty();
    }
}
