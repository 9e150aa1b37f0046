package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Row;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads filed by their anchors. One that has a choice goes where the fewest others are. So of many reads of {@code
 * site_id = 1 and slug = ?}, one is filed under the site and the rest under their slugs; and if it is the slug that
 * they share, the other way round. That needs no statistics, and no choice can be wrong, only slow.
 *
 * <p>A place that few reads share can still be one that many rows lead to, as every text is for a cell that cannot be
 * searched. So a read that moves away from its first choice is kept under that too, and each row looks for the moved
 * reads in whichever of the two ways finds fewer. Moving thus never costs a row more tries.
 */
final class AnchorIndex {
    private final Set<TableRead> unanchored = new LinkedHashSet<>();
    private final Shelf stayed = new Shelf();
    private final Shelf moved = new Shelf();
    private final Shelf movedByFirstChoice = new Shelf();

    /** Anchors that together admit every row that matters, and the most reads that share one of them. */
    private record Choice(List<Anchor> anchors, int crowd) {
        static final Choice NONE = new Choice(List.of(), Integer.MAX_VALUE);
    }

    void add(TableRead read) {
        List<Anchor> chosen = choose(read.anchor(), Integer.MAX_VALUE).anchors();
        List<Anchor> first = choose(read.anchor(), 0).anchors();
        if (chosen.isEmpty()) {
            unanchored.add(read);
        } else if (chosen.equals(first)) {
            stayed.add(read, chosen);
        } else {
            moved.add(read, chosen);
            movedByFirstChoice.add(read, first);
        }
    }

    /** Looks wherever the read could be, which spares every read a note of where it is. */
    void remove(TableRead read) {
        if (!unanchored.remove(read)) {
            remove(read, read.anchor());
        }
    }

    boolean isEmpty() {
        return unanchored.isEmpty() && stayed.isEmpty() && moved.isEmpty();
    }

    /** A read may come more than once. */
    void forEach(Consumer<TableRead> found) {
        stayed.forEach(found);
        moved.forEach(found);
        unanchored.forEach(found);
    }

    /** A read may come more than once. */
    void admitting(Row row, Consumer<TableRead> found) {
        stayed.admitting(row, found);
        admittingMoved(row, found);
        unanchored.forEach(found);
    }

    private void admittingMoved(Row row, Consumer<TableRead> found) {
        // Asked first, since it is most often one look-up and can spare the search of a long text.
        if (movedByFirstChoice.count(row, 1) == 0) {
            return;
        }
        int count = moved.count(row, Integer.MAX_VALUE);
        if (count > 0) {
            Shelf shorter = movedByFirstChoice.count(row, count) < count ? movedByFirstChoice : moved;
            shorter.admitting(row, found);
        }
    }

    /** Crowds count as no more than {@code enough}, so 0 gives the first choice. */
    private Choice choose(Anchor anchor, int enough) {
        if (anchor instanceof Anchor.AllOf all) {
            return leastCrowded(all.parts(), enough);
        }
        if (anchor instanceof Anchor.AnyOf any) {
            return each(any.parts(), enough);
        }
        if (isNowhere(anchor)) {
            return Choice.NONE;
        }
        int crowd = stayed.crowd(anchor, enough) + moved.crowd(anchor, enough);
        return new Choice(List.of(anchor), Math.min(crowd, enough));
    }

    private Choice leastCrowded(List<Anchor> parts, int enough) {
        Choice best = Choice.NONE;
        for (int i = 0; i < parts.size() && best.crowd() > 0; i++) {
            Choice choice = choose(parts.get(i), Math.min(enough, best.crowd()));
            best = choice.crowd() < best.crowd() ? choice : best;
        }
        return best;
    }

    private Choice each(List<Anchor> parts, int enough) {
        List<Anchor> anchors = new ArrayList<>();
        int crowd = 0;
        for (Anchor part : parts) {
            Choice choice = choose(part, enough);
            if (choice.anchors().isEmpty()) {
                return Choice.NONE;
            }
            anchors.addAll(choice.anchors());
            crowd = Math.max(crowd, choice.crowd());
        }
        return new Choice(anchors, crowd);
    }

    private void remove(TableRead read, Anchor anchor) {
        if (anchor instanceof Anchor.AllOf all) {
            all.parts().forEach(part -> remove(read, part));
        } else if (anchor instanceof Anchor.AnyOf any) {
            any.parts().forEach(part -> remove(read, part));
        } else if (!isNowhere(anchor)) {
            stayed.remove(read, anchor);
            moved.remove(read, anchor);
            movedByFirstChoice.remove(read, anchor);
        }
    }

    /** An empty list of keys still admits an unknown cell, but has no key to be found under. */
    private static boolean isNowhere(Anchor anchor) {
        return anchor instanceof Anchor.None
                || (anchor instanceof Anchor.Keys keys && keys.keys().isEmpty());
    }
}
