package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Conditions;
import dev.freshet.http.Outline;
import dev.freshet.http.Request;
import dev.freshet.http.Rules;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.web.Copies.Found;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Answers the hits that need no waiting: a whole page, or a 304. It takes the filter's own decisions, never
 * blocks, and leaves to the filter whatever is less plain.
 */
public final class QuickHits {
    /** What slow visitors may hold without a thread each. Past it they take threads, which are bounded. */
    static final long MAX_UNSENT_BYTES = 16 << 20;

    /** Jetty keeps a buffer for an answer's headers until all of it is sent, even if the body is shared. */
    static final int HEAD_BYTES = 8 << 10;

    private final Rules rules;
    private final Parts parts;
    private final boolean possible;
    private final AtomicLong unsent = new AtomicLong();

    QuickHits(Rules rules, Parts parts) {
        this.rules = rules;
        this.parts = parts;
        this.possible = parts.tracker().admitsAtOnce() && !parts.oversight().isShadow();
    }

    /** Starts the answer to a GET and returns true, or leaves the response untouched. */
    public boolean send(Request request, Resource asked, Response response, Callback done) {
        if (!possible || isForTheFilter(request, asked)) {
            return false;
        }
        Visit visit = Visit.of(null, request, asked, rules);
        if (visit.access() instanceof Access.Bypass || !(parts.copies().find(visit) instanceof Found.Usable usable)) {
            return false;
        }
        Page page = usable.page();
        Copy copy = (Copy) page.content();
        if (copy.response().status() != 200) {
            return false;
        }
        Head head = copy.head(page, copy.codingFor(request));
        long age = copy.response().freshness().age(parts.ticker().nanos()).toSeconds();
        if (Conditions.notModified(request.headers(), 200, head.headers, page.stamp() == null)) {
            count(visit, page, 304);
            notModified(head, age, response, done);
            return true;
        }
        JettyHits encoded = JettyHits.of(copy, head);
        ByteBuffer body = encoded.body();
        if (body == null) {
            return false;
        }
        count(visit, page, 200);
        encoded.addHeaders(response.getHeaders(), age);
        response.write(true, body, counting(HEAD_BYTES + (body.isDirect() ? 0 : body.remaining()), done));
        return true;
    }

    private boolean isForTheFilter(Request request, Resource asked) {
        boolean mayBeAForm = parts.http().rewriteLinks()
                && asked.url().query() != null
                && asked.url().path().contains("!");
        return mayBeAForm
                || request.headers().has("Range")
                || request.headers().has(Probe.HEADER)
                || request.headers().has(Outline.HEADER)
                || unsent.get() > MAX_UNSENT_BYTES;
    }

    private void count(Visit visit, Page page, int status) {
        ((Copy) page.content()).served(visit.request());
        parts.outcomes().publish(new Outcome.Hit(visit.resource(), status, page));
    }

    private Callback counting(int bytes, Callback done) {
        unsent.addAndGet(bytes);
        return new Callback.Nested(done) {
            @Override
            public void completed() {
                unsent.addAndGet(-bytes);
            }
        };
    }

    private static void notModified(Head head, long age, Response response, Callback done) {
        response.setStatus(304);
        HttpFields.Mutable out = response.getHeaders();
        out.add(CacheStatus.HEADER, head.hitStatus).add(HttpHeader.AGE, Long.toString(age));
        for (Headers.Field field : head.notModified().fields()) {
            if (HttpHeader.DATE.is(field.name())) {
                out.put(HttpHeader.DATE, field.value());
            } else {
                out.add(field.name(), field.value());
            }
        }
        // Not as the last write, or Jetty would add a length of zero, which is not this page's.
        response.write(false, null, done);
    }
}
