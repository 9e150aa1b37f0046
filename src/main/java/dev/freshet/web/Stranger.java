package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.core.OwnRequest;
import dev.freshet.http.Fields;
import dev.freshet.http.Request;
import dev.freshet.url.Resource;

/** The visitor that Freshet poses as when it asks the origin for a page of its own accord. */
final class Stranger {
    private static final String ADDRESS = OwnRequest.ADDRESS;

    private Stranger() {}

    static Request get(Headers headers) {
        return new Request("GET", headers, () -> ADDRESS, false);
    }

    /** Headers with what the public port would have added to them. */
    static Headers forwarded(Resource page, Headers own) {
        return overlaid(
                Headers.NONE
                        .plus("Host", page.host())
                        .plus("X-Forwarded-For", ADDRESS)
                        .plus("X-Forwarded-Proto", page.scheme())
                        .plus("X-Forwarded-Host", page.host())
                        .plus("X-Real-IP", ADDRESS)
                        .plus(
                                "Forwarded",
                                "for=" + ADDRESS + ";proto=" + page.scheme() + ";host=\"" + page.host() + "\""),
                own);
    }

    static Headers overlaid(Headers usual, Headers own) {
        return Fields.concat(Fields.keep(usual, field -> !own.has(field.name())), own);
    }
}
