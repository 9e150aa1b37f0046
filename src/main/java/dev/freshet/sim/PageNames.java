package dev.freshet.sim;

import dev.freshet.url.Eurl;
import dev.freshet.url.PageUrl;
import org.jspecify.annotations.Nullable;

/** The real eURLs of a simulated site's pages, which are numbered from 0. */
public final class PageNames {
    /** Shared by all runs. Threads that race for a slot write equal, immutable values. */
    private static final @Nullable Eurl[] KNOWN = new Eurl[1 << 18];

    private PageNames() {}

    public static Eurl eurl(int page) {
        Eurl name = page < KNOWN.length ? KNOWN[page] : null;
        if (name == null) {
            name = new PageUrl("/page?id=" + page).eurl();
            if (page < KNOWN.length) {
                KNOWN[page] = name;
            }
        }
        return name;
    }
}
