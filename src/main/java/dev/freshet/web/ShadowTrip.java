package dev.freshet.web;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Outline;
import dev.freshet.http.Refusal;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request in shadow mode. The store is filled and consulted as usual, and its outcome is what would have been. */
final class ShadowTrip extends PassingTrip {
    private final @Nullable Page wouldHit;

    private ShadowTrip(Parts parts, Visit visit, HttpServletResponse visitor, @Nullable Page wouldHit) {
        super(
                parts,
                visit,
                visitor,
                visit.isShared() && wouldHit == null ? visit.route().fillOptions() : Render.Options.PASS,
                HttpReason.SHADOW);
        this.wouldHit = wouldHit;
    }

    static void run(Parts parts, Visit visit, HttpServletResponse visitor, FilterChain chain)
            throws IOException, ServletException {
        Page wouldHit = !(visit.access() instanceof Access.Bypass)
                        && parts.copies().find(visit) instanceof Copies.Found.Usable usable
                ? usable.page()
                : null;
        Headers headers = visit.request().headers().without(Outline.HEADER);
        if (visit.isShared() && headers.has("Accept-Encoding")) {
            // A body in any other coding could not be compared.
            headers = Fields.with(headers, "Accept-Encoding", visit.request().sharedCoding());
        }
        new ShadowTrip(parts, visit, visitor, wouldHit).pass(asAsked(visit), headers, chain);
    }

    @Override
    @Nullable
    Refusal whyNotRead(int status, Headers headers) {
        if (visit.request().isHead()) {
            return HttpReason.METHOD.refusal("HEAD");
        }
        if (wouldHit == null) {
            return fill.refusal(status, headers);
        }
        boolean partial = status == 206 || status == 304 || status == 416;
        return partial || wouldHit.stamp() == null ? HttpReason.SHADOW.refusal() : null;
    }

    @Override
    void read(int status, Headers headers, byte[] bytes) {
        if (wouldHit != null) {
            hit(wouldHit, fill.rendering(status, headers, bytes).orElse(null));
            return;
        }
        Refusal why = visit.isShared() && Visit.isSignedIn(visit.servletRequest())
                ? HttpReason.SIGNED_IN.refusal()
                : fill.refusalOfText(headers, bytes);
        Fill.Result result =
                why == null ? fill.store(status, headers, Headers.NONE, bytes) : new Fill.Result.Refused(why);
        if (result instanceof Fill.Result.Stored stored) {
            parts.outcomes().publish(new Outcome.Stored(visit.resource(), status, elapsed(), stored.page()));
        } else {
            unread(((Fill.Result.Refused) result).why());
        }
    }

    @Override
    void unread(Refusal why) {
        if (wouldHit != null) {
            hit(wouldHit, null);
            return;
        }
        int status = response.getStatus();
        if (visit.request().isUnsafe() && status < 400) {
            parts.copies().invalidate(visit, response.headers());
        }
        Refusal first = Objects.requireNonNullElse(OriginTrip.byRequest(visit.access()), why);
        parts.outcomes()
                .publish(new Outcome.NotCached(
                        visit.resource(), status, elapsed(), !visit.isShared(), first.reason(), first.detail()));
    }

    private void hit(Page page, @Nullable Rendering actual) {
        parts.oversight().wouldHit(page, actual);
        parts.outcomes().publish(new Outcome.Hit(visit.resource(), response.getStatus(), page));
    }

    private Duration elapsed() {
        return Duration.ofNanos(parts.ticker().nanos() - startNanos);
    }

    /** With the parameters that a rule leaves out of the page's name. */
    private static Visit asAsked(Visit visit) {
        Resource asked = new Resource(
                visit.resource().scheme(), visit.resource().host(), SwitchedRequest.pageOf(visit.servletRequest()));
        return new Visit(visit.servletRequest(), visit.request(), asked, visit.route(), visit.access());
    }
}
