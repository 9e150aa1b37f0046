package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.ContentCoding;
import dev.freshet.http.Fields;
import dev.freshet.http.Outline;
import dev.freshet.http.Request;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Page;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Answers with a page's {@link Outline}, for a request that asks for one. */
final class Outlines {
    private Outlines() {}

    /** Only if the same request would be a hit next time, since the body may yet have to be asked for here. */
    static boolean suit(Request request, Page page, long nowNanos) {
        if (!Outline.isNamedIn(request.headers()) || request.isHead()) {
            return false;
        }
        StoredResponse stored = Copy.responseOf(page);
        return stored.body().plain().length > 0
                && (page.stamp() != null || stored.freshness().satisfies(request.cacheControl(), nowNanos));
    }

    /** Sends it, and returns its status. The response has its {@code Cache-Status} already. */
    static int send(HttpServletResponse response, Page page, long ageSeconds, Headers extra) throws IOException {
        StoredResponse stored = Copy.responseOf(page);
        Head head = Head.of(stored, page.stamp(), ContentCoding.IDENTITY);
        Headers headers = Fields.concat(head.headers, extra)
                .plus("Age", Long.toString(ageSeconds))
                .plus(CacheStatus.HEADER, response.getHeader(CacheStatus.HEADER));
        byte[] outline =
                new Outline(stored.status(), head.body.length, stored.body().sha256(), headers).encode();
        response.setStatus(Outline.STATUS);
        response.setHeader(Outline.HEADER, Outline.VERSION);
        response.setHeader("Cache-Control", "no-store, no-transform");
        response.setHeader("Vary", Outline.HEADER); // for a cache in front that is set to overrule no-store
        response.setContentLength(outline.length);
        response.getOutputStream().write(outline);
        return Outline.STATUS;
    }
}
