package dev.freshet.http;

import dev.freshet.core.Reason;

/** Why the HTTP layer did not use the cache, did not store a response, or dropped one. */
public enum HttpReason implements Reason {
    METHOD("Only GET and HEAD are cached."),
    COOKIE("The request has a cookie, so its page may be personal."),
    AUTHORIZATION("The request has an Authorization header, so its page may be personal."),
    API_KEY("The request has a header that looks like a credential, so its page may be personal."),
    SIGNED_IN("The request has a principal, a session or a client certificate."),
    OVERRIDE_HEADER("The request has a header that could make the origin answer for another method or URL."),
    REQUEST_BODY("The request has a body, which is not part of a page's key."),
    PRECONDITION("Only the origin can judge If-Match and If-Unmodified-Since."),
    UPGRADE("The request asks for another protocol."),
    SHADOW("Freshet is in shadow mode, so every request gets the origin's own answer."),
    AUDIT("The auditor asked for a fresh render."),
    RULE("A rule keeps the cache out of this request."),
    AMBIGUOUS_PATH("The path can be read in two ways, which match different rules."),
    REQUEST_NO_STORE("The request says no-store."),
    ONLY_IF_CACHED("The request says only-if-cached, and there is no usable copy."),
    TYPE_B_REDIRECT("A query was added to a type B URL, and is redirected to its own type B URL."),
    STATUS("Responses with this status are not stored, or only with a lifetime from the origin."),
    ORIGIN_ERROR("The origin failed or answered with a 5xx status."),
    SET_COOKIE("The response sets a cookie."),
    PRIVATE("The origin says private."),
    NO_STORE("The origin says no-store."),
    NO_CACHE("The origin says no-cache."),
    EXPIRED("The lifetime that the origin gave is zero or already over."),
    VARY_STAR("The origin says Vary: *, which no request can match."),
    NO_SQL("No SQL was seen for the page, and the origin gave it no lifetime."),
    NOT_STORED_UPSTREAM("The Freshet upstream did not store the response."),
    TOO_LARGE("The body is larger than freshet.http.max-body."),
    BUFFERS_FULL("Bodies that are still arriving or being sent fill freshet.http.max-buffered."),
    ORIGIN_BUSY("Too many misses are waiting for the origin; see freshet.http.max-renders."),
    STREAM("The body is an event stream, or took longer than freshet.http.max-hold to arrive."),
    CUT_SHORT("The body ended early, or its compression is broken."),
    ASYNC("The application answered asynchronously."),
    CONTAINER_PAGE("The application left the response to the servlet container, with sendError or sendRedirect."),
    UNSAFE_METHOD("A successful POST, PUT, PATCH or DELETE named this URL."),
    STALE_IF_ERROR("The origin failed, and an expired copy was allowed to stand in."),
    STALE_WHILE_REVALIDATE("The origin allows an expired copy to be served while it is renewed.");

    private final String explanation;

    HttpReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }

    public Refusal refusal() {
        return new Refusal(this, "");
    }

    public Refusal refusal(String detail) {
        return new Refusal(this, detail);
    }
}
