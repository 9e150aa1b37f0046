package dev.freshet.index;

import dev.freshet.footprint.TableRead;
import dev.freshet.row.Change;
import dev.freshet.row.Row;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The distinct reads of one table, by the columns that they use, so that an update skips those that use none of its own. */
final class TableIndex {
    private final Map<List<String>, AnchorIndex> byColumns = new HashMap<>();

    void add(TableRead read) {
        byColumns.computeIfAbsent(read.columns(), unused -> new AnchorIndex()).add(read);
    }

    void remove(TableRead read) {
        byColumns.computeIfPresent(read.columns(), (unused, reads) -> {
            reads.remove(read);
            return reads.isEmpty() ? null : reads;
        });
    }

    boolean isEmpty() {
        return byColumns.isEmpty();
    }

    Set<TableRead> all() {
        Set<TableRead> found = new HashSet<>();
        byColumns.values().forEach(reads -> reads.forEach(found::add));
        return found;
    }

    /** Every read that the change touches, among few that it does not. */
    Set<TableRead> candidates(Change.OfRow change) {
        Row before = change.before();
        Row after = change.after();
        Set<TableRead> found = new LinkedHashSet<>();
        byColumns.forEach((columns, reads) -> {
            if (before != null && after != null && change.unchanged().containsAll(columns)) {
                return;
            }
            if (before != null) {
                reads.admitting(before, found::add);
            }
            if (after != null) {
                reads.admitting(after, found::add);
            }
        });
        return found;
    }
}
