package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** {@link Postings} of every kind and column, used as one. */
final class Shelf {
    private final Map<Postings.Kind, Postings> postings = new HashMap<>();

    void add(TableRead read, List<Anchor> anchors) {
        for (Anchor anchor : anchors) {
            postings.computeIfAbsent(Postings.Kind.of(anchor), Postings.Kind::create)
                    .add(read, anchor);
        }
    }

    void remove(TableRead read, Anchor anchor) {
        postings.computeIfPresent(Postings.Kind.of(anchor), (unused, filed) -> {
            filed.remove(read, anchor);
            return filed.isEmpty() ? null : filed;
        });
    }

    int crowd(Anchor anchor, int enough) {
        Postings filed = postings.get(Postings.Kind.of(anchor));
        return filed == null ? 0 : filed.crowd(anchor, enough);
    }

    void admitting(Row row, Consumer<TableRead> found) {
        postings.forEach((kind, each) -> each.admitting(row.get(kind.column()), found));
    }

    int count(Row row, int enough) {
        int count = 0;
        for (Map.Entry<Postings.Kind, Postings> each : postings.entrySet()) {
            if (count < enough) {
                count += each.getValue().count(row.get(each.getKey().column()), enough - count);
            }
        }
        return count;
    }

    void forEach(Consumer<TableRead> found) {
        postings.values().forEach(each -> each.forEach(found));
    }

    boolean isEmpty() {
        return postings.isEmpty();
    }
}
