package dev.freshet.geo;

import dev.freshet.url.Eurl;

/** What a reader concludes about a page from the filter of a block that holds its place. */
public enum Finding {
    /** The page did not go in the time that the filter covers. */
    UNCHANGED,
    /** A coarse "maybe": wait for a finer filter. */
    WAIT,
    /** A finest "maybe": only the server can tell. */
    ASK;

    public static Finding of(Block block, Filter filter, Eurl page) {
        if (!filter.mightHold(page)) {
            return UNCHANGED;
        }
        return block.level() == 0 ? ASK : WAIT;
    }
}
