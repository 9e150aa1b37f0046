package dev.freshet.footprint;

import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import java.util.List;

/** The columns that a statement uses of one table, and a condition that every relevant row meets. */
public interface TableRead {
    QualifiedName table();

    /** An update that leaves all of these as they were does not touch the read. */
    List<String> columns();

    /** Whether the old or the new row may meet the condition and, for an update, a used column may differ. */
    boolean touchedBy(Change.OfRow change);

    Anchor anchor();

    /** The columns and condition for people, with {@code ?} for each value unless asked. */
    String describe(boolean withValues);
}
