package dev.freshet.change;

import dev.freshet.catalog.Catalog;
import dev.freshet.row.Change;
import java.util.List;
import java.util.function.LongPredicate;

/** What a {@link ChangeFeed} tells. Calls come in commit order, one at a time, except {@link #visible}. */
public interface ChangeListener {
    /** An epoch starts: every commit is either visible already, or will be announced. */
    void opened(Catalog catalog);

    /** A commit changed something. Other connections may not see it yet. */
    void changed(Change change);

    /** The feed is behind, so this stands for all of a commit's further rows in the table. */
    default void rowsSkipped(Change.OfTable change) {
        changed(change);
    }

    /** The catalog was reloaded; {@code changes} holds all that differs, and is visible already. */
    void catalogChanged(Catalog catalog, List<Change> changes);

    /**
     * A snapshot has just been taken. After each {@link #changed} call, snapshots keep coming until
     * one sees that change's transaction.
     */
    void visible(LongPredicate seesTransaction);

    /** Every commit acknowledged before {@code sentNanos} has been announced. */
    void fenced(long sentNanos);

    /** The epoch is over, and changes may be missed until the next one opens. */
    void lost(String why);
}
