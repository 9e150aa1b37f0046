package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads filed by their anchors. One that has a choice goes where the fewest others are. So of many reads of {@code
 * site_id = 1 and slug = ?}, one is filed under the site and the rest under their slugs; and if it is the slug that
 * they share, the other way round. That needs no statistics, and no choice can be wrong, only slow.
 */
final class AnchorIndex {
    private final Set<TableRead> unanchored = new LinkedHashSet<>();
    private final Map<Postings.Kind, Postings> postings = new HashMap<>();

    /** Anchors that together admit every row that matters, and the most reads that share one of them. */
    private record Choice(List<Anchor> anchors, int crowd) {
        static final Choice NONE = new Choice(List.of(), Integer.MAX_VALUE);
    }

    void add(TableRead read) {
        List<Anchor> chosen = choose(read.anchor(), Integer.MAX_VALUE).anchors();
        if (chosen.isEmpty()) {
            unanchored.add(read);
        }
        for (Anchor anchor : chosen) {
            postings.computeIfAbsent(Postings.Kind.of(anchor), Postings.Kind::create)
                    .add(read, anchor);
        }
    }

    /** Looks wherever the read could be, which spares every read a note of where it is. */
    void remove(TableRead read) {
        if (!unanchored.remove(read)) {
            remove(read, read.anchor());
        }
    }

    boolean isEmpty() {
        return unanchored.isEmpty() && postings.isEmpty();
    }

    /** A read may come more than once. */
    void forEach(Consumer<TableRead> found) {
        postings.values().forEach(each -> each.forEach(found));
        unanchored.forEach(found);
    }

    /** A read may come more than once. */
    void admitting(Row row, Consumer<TableRead> found) {
        postings.forEach((kind, each) -> each.admitting(row.get(kind.column()), found));
        unanchored.forEach(found);
    }

    /** Crowds need not be counted past {@code enough}. */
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
        Postings filed = postings.get(Postings.Kind.of(anchor));
        return new Choice(List.of(anchor), filed == null ? 0 : filed.crowd(anchor, enough));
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
            postings.computeIfPresent(Postings.Kind.of(anchor), (unused, filed) -> {
                filed.remove(read, anchor);
                return filed.isEmpty() ? null : filed;
            });
        }
    }

    /** An empty list of keys still admits an unknown cell, but has no key to be found under. */
    private static boolean isNowhere(Anchor anchor) {
        return anchor instanceof Anchor.None
                || (anchor instanceof Anchor.Keys keys && keys.keys().isEmpty());
    }
}
