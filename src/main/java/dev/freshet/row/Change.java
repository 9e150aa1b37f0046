package dev.freshet.row;

import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One thing that a committed transaction did. */
public sealed interface Change {
    Commit commit();

    /**
     * The transaction that made a change.
     *
     * @param xid its 64-bit id, or 0 for a change found by polling, which is visible already
     * @param time the database's wall clock, for people only
     */
    record Commit(long xid, Instant time) {}

    /**
     * An insert (no {@code before}), a delete (no {@code after}) or an update.
     *
     * @param table the table that holds the row: a partition or child, never its parent
     * @param unchanged the columns of an update that are known to be as they were; any other may differ
     */
    record OfRow(
            Commit commit,
            QualifiedName table,
            @Nullable Row before,
            @Nullable Row after,
            Set<String> unchanged) implements Change {}

    /** Any row of a table may have changed: TRUNCATE, a refresh, or more rows than are worth looking at. */
    record OfTable(Commit commit, QualifiedName table) implements Change {}

    /** Objects were created, altered, renamed (both names are given) or dropped. */
    record OfSchema(Commit commit, Set<QualifiedName> objects) implements Change {}

    /** Something changed that could alter any answer, such as a role's rights. */
    record OfEverything(Commit commit, String what) implements Change {}
}
