package dev.freshet.cache;

import dev.freshet.core.Reason;

/** Why a page could not be tracked, or a tracked page not be served, for causes outside HTTP and SQL. */
public enum FillReason implements Reason {
    FEED_DOWN("The change feed is not running, so every request goes to the origin until it is back."),
    FENCE_LATE("The change feed is more than two seconds behind, so no stored page is known to be fresh."),
    CHANGED_DURING_RENDER("A commit or a purge touched the page while it was being rendered."),
    OLD_SNAPSHOT("The page was read under a snapshot older than the changes that Freshet still keeps."),
    UNCOMMITTED_WRITE("The page may show a write that has not committed."),
    ROUTE_UNPROVEN("SQL ran at the same time, but this route has not yet shown that it reads the database."),
    TRIAL("A poller was held back during the render, to learn whether pages need it, so this render is not kept."),
    NO_TABLE_READ("SQL ran, but it read no table that Freshet follows."),
    TOO_MUCH_SQL("More SQL ran during the render than Freshet keeps for one page.");

    private final String explanation;

    FillReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
