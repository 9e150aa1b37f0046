package dev.freshet.http;

import dev.freshet.core.Headers;
import java.time.Instant;

/** Conditional requests, as a cache answers and makes them. */
public final class Conditions {
    private Conditions() {}

    /**
     * Whether the visitor already has this response.
     *
     * @param trustDates false for a tracked page, which a commit can change under the same {@code Last-Modified}
     */
    public static boolean notModified(Headers request, int status, Headers response, boolean trustDates) {
        if (status / 100 != 2) {
            return false;
        }
        if (request.has("If-None-Match")) {
            String etag = response.first("ETag");
            return Fields.list(request, "If-None-Match").stream()
                    .anyMatch(held ->
                            held.equals("*") || (etag != null && weak(held).equals(weak(etag))));
        }
        if (!trustDates || !request.has("If-Modified-Since")) {
            return false;
        }
        Instant since = HttpDates.of(request, "If-Modified-Since");
        Instant modified = HttpDates.of(response, "Last-Modified");
        return since != null && modified != null && !modified.isAfter(since);
    }

    /** Whether the part that the visitor has is of this very response, so that a range may complete it. */
    static boolean rangeApplies(Headers request, Headers response, boolean trustDates) {
        String held = request.first("If-Range");
        if (held == null) {
            return true;
        }
        return held.startsWith("\"")
                ? held.equals(response.first("ETag"))
                : trustDates && held.equals(response.first("Last-Modified"));
    }

    /** The request headers that ask the origin whether a stored response still holds. */
    public static Headers validators(Headers stored) {
        String etag = stored.first("ETag");
        String modified = stored.first("Last-Modified");
        Headers asking = etag == null ? Headers.NONE : Headers.NONE.plus("If-None-Match", etag);
        return modified == null ? asking : asking.plus("If-Modified-Since", modified);
    }

    /** A stored response's headers after a 304. Those that describe the stored bytes stay. */
    public static Headers refreshed(Headers stored, Headers notModified) {
        Headers news = notModified
                .without("Content-Length")
                .without("Content-Encoding")
                .without("ETag");
        return Fields.concat(Fields.keep(stored, field -> !news.has(field.name())), news);
    }

    public static String weak(String etag) {
        return etag.startsWith("W/") ? etag : "W/" + etag;
    }
}
