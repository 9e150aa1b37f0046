package dev.freshet.footprint;

import dev.freshet.footprint.value.ColumnAxis;
import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Set;

/**
 * What the footprints of one statement shape share: everything but the values.
 *
 * @param sources one for each use of a table
 */
record Layout(String shape, Set<QualifiedName> objects, List<Source> sources, List<Link> links) {
    /**
     * One use of a table.
     *
     * @param from how a probe names it
     */
    record Source(String from, List<String> primaryKey, List<Holder> holders) {}

    /** A table that holds some of a source's rows, and the columns of it whose changes matter. */
    record Holder(QualifiedName table, List<String> columns, List<String> primaryKey) {}

    /** A row of the far source matters only if its key is that of a row of the near source that matters. */
    record Link(int near, String nearColumn, int far, ColumnAxis farAxis) {}
}
