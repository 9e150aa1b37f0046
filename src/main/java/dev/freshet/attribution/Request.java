package dev.freshet.attribution;

import com.google.common.base.Suppliers;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import java.util.function.Supplier;

/** One request at the origin, as far as its neighbours need to know it. */
final class Request {
    final Resource resource;
    final Route route;

    /** Whether it asks for the shared page, and not, say, for a signed-in visitor's. */
    final boolean fill;

    private final Supplier<UrlValues> values;

    Request(Resource resource, boolean fill) {
        this.resource = resource;
        this.route = resource.route();
        this.fill = fill;
        this.values = Suppliers.memoize(() -> new UrlValues(resource, route));
    }

    UrlValues values() {
        return values.get();
    }

    /** Equal for requests that are expected to run the same statements. */
    int page() {
        return fill ? resource.hashCode() : ~route.hashCode();
    }

    boolean fillsSamePageAs(Request other) {
        return fill && other.fill && resource.equals(other.resource);
    }
}
