package dev.freshet.carousel;

import dev.freshet.geo.Place;
import dev.freshet.store.Page;
import dev.freshet.web.Copy;
import java.util.Optional;

/** Reads a page's place from the header that all its copies carry, so that every node finds the same. */
public final class PagePlace {
    private PagePlace() {}

    /** Empty if the page has none, and also if its header is missing or garbled. */
    public static Optional<Place> of(Page page) {
        return Place.parse(header(page));
    }

    /** Whether the gateway has said that the page has no place. */
    public static boolean isNone(Page page) {
        return header(page).equals(Place.NONE);
    }

    private static String header(Page page) {
        return page.content() instanceof Copy copy
                ? String.join(";", copy.response().headers().all(Place.HEADER))
                : "";
    }
}
