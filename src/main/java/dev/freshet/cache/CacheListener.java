package dev.freshet.cache;

import dev.freshet.core.Reason;
import dev.freshet.index.Touch;
import dev.freshet.report.Stamp;
import dev.freshet.row.Change;
import dev.freshet.store.Page;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Hears what happens to tracked pages. Called under the cache's lock, so it must only enqueue or count. */
public interface CacheListener {
    /**
     * One page's end.
     *
     * @param change what made it stale, if a commit did
     * @param touch the statement and the read that the change matched
     * @param stamp from which reports say so
     */
    record Drop(
            Page page,
            Reason cause,
            @Nullable Change change,
            @Nullable Touch touch,
            Stamp stamp) {}

    /** A change has been announced, and its pages have been dropped. Matching may go on while it {@code hasTime}. */
    default void changed(Change change, BooleanSupplier hasTime) {}

    /** Nothing that was known of pages holds any longer, whether or not any were stored. */
    default void emptied() {}

    default void stored(Page page) {}

    default void dropped(Drop drop) {}

    /** All tracked pages went at once, and are not announced one by one. */
    default void droppedAll(Reason cause, String detail, int pages) {}
}
