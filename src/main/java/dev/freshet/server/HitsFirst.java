package dev.freshet.server;

import com.google.common.base.Ascii;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.QuickHits;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Answers a plain hit on the thread that read the request, and gives everything else a thread that may
 * block. Handing a request over costs more than the hit itself, and this way open connections get their hits
 * while every thread waits for the origin.
 */
final class HitsFirst extends Handler.Wrapper {
    /** Jetty stays with a connection while it has requests, so one that pipelines would keep all others waiting. */
    static final int MAX_IN_A_ROW = 16;

    private final Forwarding forwarding;
    private final @Nullable QuickHits hits;

    HitsFirst(Forwarding forwarding, @Nullable QuickHits hits, Handler servlets) {
        super(servlets);
        this.forwarding = forwarding;
        this.hits = hits;
    }

    @Override
    public InvocationType getInvocationType() {
        return InvocationType.NON_BLOCKING;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        if (!isSentAsHit(request, response, callback)) {
            request.getComponents().getExecutor().execute(() -> handOver(request, response, callback));
        }
        return true;
    }

    private boolean isSentAsHit(Request request, Response response, Callback callback) {
        if (hits == null
                || !request.getMethod().equals("GET")
                || VerbatimConnections.requestsInARow(request) > MAX_IN_A_ROW) {
            return false;
        }
        Forwarding.Arrival arrival = forwarding.read(request);
        if (arrival == null || arrival.target().startsWith(PublicPort.OWN_PATH)) {
            return false;
        }
        Visitor visitor = arrival.visitor();
        // This port has no sessions and asks for no client certificate, so it knows of nobody who is signed in.
        return hits.send(
                new dev.freshet.http.Request("GET", arrival.headers(), visitor::address, false),
                new Resource(visitor.scheme(), Ascii.toLowerCase(visitor.host()), PageUrl.ofTarget(arrival.target())),
                response,
                callback);
    }

    private void handOver(Request request, Response response, Callback callback) {
        try {
            if (!super.handle(request, response, callback)) {
                Response.writeError(request, response, callback, 404);
            }
        } catch (Throwable failure) {
            Response.writeError(request, response, callback, failure);
        }
    }
}
