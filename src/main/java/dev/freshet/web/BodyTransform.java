package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.url.Resource;

/** Rewrites an HTML page once, before it is stored. Beans of this type apply in their order, and not at an edge. */
@FunctionalInterface
public interface BodyTransform {
    /**
     * Returns the new body, or {@code html} itself to leave it alone.
     *
     * @param html the body without a content coding, in the page's own character set; must not be changed
     */
    byte[] apply(Resource page, Headers response, byte[] html);
}
