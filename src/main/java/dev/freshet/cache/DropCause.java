package dev.freshet.cache;

import dev.freshet.core.Reason;
import dev.freshet.index.Touch;
import dev.freshet.row.Change;
import dev.freshet.store.PageStore;

/** Why a stored page is gone. */
public enum DropCause implements Reason {
    ROW_CHANGED("A commit changed a row that the page may have read."),
    TABLE_CHANGED("A table that the page read was truncated, refreshed or changed in bulk."),
    SCHEMA_CHANGED("A definition or a right that the page depends on changed."),
    FEED_BEHIND("A table that the page read changed faster than the change feed could follow row by row."),
    TOO_MANY_READS("A changed row led to more cached reads than there was time to try, and the page's was among them."),
    NEW_EPOCH("The change feed was interrupted, so changes may have been missed."),
    PURGED("An operator purged it."),
    EXPIRED("Its lifetime ran out."),
    EVICTED("Memory was needed for pages that are asked for more often."),
    REPLACED("A newer render took its place.");

    private final String explanation;

    DropCause(String explanation) {
        this.explanation = explanation;
    }

    static DropCause of(Change change, Touch touch) {
        if (change instanceof Change.OfRow) {
            return touch.untried() ? TOO_MANY_READS : ROW_CHANGED;
        }
        return change instanceof Change.OfTable ? TABLE_CHANGED : SCHEMA_CHANGED;
    }

    public static DropCause of(PageStore.Departure departure) {
        return switch (departure) {
            case EVICTED -> EVICTED;
            case EXPIRED -> EXPIRED;
            case REPLACED -> REPLACED;
        };
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
