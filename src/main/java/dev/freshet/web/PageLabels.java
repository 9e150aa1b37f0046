package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.url.Resource;

/** Gives a tracked page further {@code Freshet-*} headers, once, before it is stored. An edge keeps its upstream's. */
@FunctionalInterface
public interface PageLabels {
    PageLabels NONE = (page, withheld) -> Headers.NONE;

    /**
     * Returns the headers to add.
     *
     * @param withheld the {@code Freshet-*} headers that the origin set, which reach no visitor by themselves
     */
    Headers of(Resource page, Headers withheld);
}
