package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the cache and its origin for each shared page that it means to store, and may get the page by
 * another way. What it brings is judged, stamped and stored like any other response.
 */
@FunctionalInterface
public interface Detour {
    Detour NONE = page -> Way.DIRECT;

    Way open(Resource page);

    /** Sends the visitor's request to the origin, with these headers. */
    @FunctionalInterface
    interface Origin {
        void ask(Headers request, HttpServletResponse response) throws IOException, ServletException;
    }

    /** The way of one page. */
    interface Way {
        Way DIRECT = new Way() {};

        /** For a visitor's miss. */
        default void fetch(Headers request, HttpServletResponse response, Origin origin)
                throws IOException, ServletException {
            origin.ask(request, response);
        }

        /** For a page that is fetched ahead. */
        default Refills.Source around(Refills.Source origin) {
            return origin;
        }

        /** Adds to this cache's member of {@code Cache-Status}, for a page that was stored. */
        default String describe(String member) {
            return member;
        }

        /** Called once, however the fetch ended. */
        default void end(@Nullable Page stored) {}
    }
}
