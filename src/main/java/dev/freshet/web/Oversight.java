package dev.freshet.web;

import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The filter's hooks for the auditor and shadow mode. They are called on the request's thread, so they must be quick. */
public interface Oversight {
    Oversight NONE = new Oversight() {};

    /** The probe that this request carries, if the auditor sent it. */
    default @Nullable Probe probeOf(HttpServletRequest request) {
        return null;
    }

    /** The longest that a tracked page may now be stored for, if its route is distrusted. */
    default @Nullable Duration lifetimeCap(Resource resource) {
        return null;
    }

    default boolean isShadow() {
        return false;
    }

    /** In shadow mode: the visitor would have got {@code page}, and got {@code actual}, if that was a whole page. */
    default void wouldHit(Page page, @Nullable Rendering actual) {}
}
