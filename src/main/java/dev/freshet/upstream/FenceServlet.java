package dev.freshet.upstream;

import dev.freshet.cache.Render;
import dev.freshet.cache.Tracker;
import dev.freshet.core.Headers;
import dev.freshet.http.StoredHeaders;
import dev.freshet.report.Stamp;
import dev.freshet.route.OwnServlet;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;

/**
 * A write that writes nothing. Its answer names a stamp that covers all commits so far, which an edge
 * needs when the answer to a real write had none. It costs no more than any POST, so anyone may ask.
 */
@SuppressWarnings("serial") // never serialized
public final class FenceServlet extends OwnServlet {
    public static final String PATH = "/_freshet/fence";

    private static final Resource NO_PAGE = new Resource("http", "freshet", new PageUrl(PATH));

    private final Tracker tracker;

    FenceServlet(Tracker tracker) {
        super(POSTING);
        this.tracker = tracker;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) {
        Render render = tracker.begin(NO_PAGE, Render.Options.PASS);
        render.close(); // it runs no SQL, so it must not seem to overlap the renders that do
        Optional<Stamp> stamp = render.awaitWrites(Headers.NONE);
        response.setHeader("Cache-Control", "no-store");
        stamp.ifPresent(covering -> response.setHeader(StoredHeaders.STAMP, covering.toString()));
        response.setStatus(stamp.isPresent() ? 204 : 503);
    }
}
