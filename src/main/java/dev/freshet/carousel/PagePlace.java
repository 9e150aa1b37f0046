package dev.freshet.carousel;

import dev.freshet.geo.Place;
import dev.freshet.store.Page;
import dev.freshet.web.Copy;
import java.util.Optional;

/** Reads a page's place from the header that all its copies carry, so that every node finds the same. */
public final class PagePlace {
    private PagePlace() {}

    public static Optional<Place> of(Page page) {
        return page.content() instanceof Copy copy
                ? Optional.ofNullable(copy.response().headers().first(Place.HEADER))
                        .flatMap(Place::parse)
                : Optional.empty();
    }
}
