package dev.freshet.web;

import dev.freshet.cache.FillReason;
import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.Access;
import dev.freshet.http.CacheStatus.Forward;
import dev.freshet.http.Conditions;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Outline;
import dev.freshet.http.Refusal;
import dev.freshet.http.StoredHeaders;
import dev.freshet.http.StoredResponse;
import dev.freshet.report.Stamp;
import dev.freshet.store.Page;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request's trip to the origin, and the answer to its visitor. */
final class OriginTrip implements HeldBody.Owner {
    private static final String ATTRIBUTE = OriginTrip.class.getName();
    /** Set by the proxy when an asynchronous body broke off. */
    private static final String ABORTED = "dev.freshet.aborted";

    private final Parts parts;
    private final Visit visit;
    private final SharedRenders.@Nullable Turn turn;

    /** An untracked copy to revalidate, or to fall back on. */
    private final @Nullable Page stale;

    private final boolean unfenced;
    /** Whether the origin is asked for the whole page, whatever less the visitor asked for. */
    private final boolean fills;

    private final Headers validators;
    private final long startNanos;
    private final Render render;
    private final Fill fill;
    private final Detour.Way way;
    private final HeldBody body;
    private final OriginResponse response;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile boolean async;
    private volatile Refusal refusal;
    /** Whether the rules may edit the response. Under {@code bypass-text}, not before its body has been seen. */
    private volatile boolean editable;

    /**
     * Announces the request to the tracker.
     *
     * @param turn its place among the renders of its page, if it is shared
     * @param found what the store has for it
     */
    OriginTrip(
            Parts parts,
            Visit visit,
            HttpServletResponse visitor,
            SharedRenders.@Nullable Turn turn,
            Copies.Found found) {
        this.parts = parts;
        this.visit = visit;
        this.turn = turn;
        this.editable = visit.isShared() && !visit.route().looksAtBody();
        this.stale = found instanceof Copies.Found.Stale old ? old.page() : null;
        this.unfenced = found instanceof Copies.Found.Unfenced;
        this.fills = visit.isShared() && !parts.renders().isHopeless(visit.resource());
        boolean revalidates = fills && stale != null && Copy.responseOf(stale).revalidates();
        this.validators = revalidates && stale != null
                ? Conditions.validators(Copy.responseOf(stale).headers())
                : Headers.NONE;
        this.refusal = Objects.requireNonNullElse(byRequest(visit.access()), HttpReason.ORIGIN_ERROR.refusal());
        this.body = new HeldBody(visitor, parts.buffers(), this);
        this.response = new OriginResponse(
                visitor, body, parts.placement(), forward(refusal).because(refusal.reason()));
        this.startNanos = parts.ticker().nanos();
        this.render = parts.tracker()
                .begin(visit.resource(), visit.isShared() ? visit.route().fillOptions() : Render.Options.PASS);
        this.fill = new Fill(parts, visit, render, startNanos);
        this.way = fills ? parts.detour().open(visit.resource()) : Detour.Way.DIRECT;
    }

    /** After an asynchronous dispatch: a response without a body has not been released yet. */
    static void resumed(ServletRequest request) throws IOException {
        if (request.getAttribute(ATTRIBUTE) instanceof OriginTrip trip && !request.isAsyncStarted()) {
            trip.body.release(HttpReason.ASYNC.refusal());
        }
    }

    void run(FilterChain chain) throws IOException, ServletException {
        boolean continues = false;
        try {
            String method = fills ? "GET" : visit.request().method();
            way.fetch(
                    headersForOrigin(),
                    response,
                    (headers, answer) -> chain.doFilter(
                            new OriginRequest(visit, method, headers, render.id(), this::goAsync), answer));
            continues = visit.servletRequest().isAsyncStarted();
            if (continues) {
                goAsync();
                visit.servletRequest().setAttribute(ATTRIBUTE, this);
                visit.servletRequest().getAsyncContext().addListener(new AsyncEnd(this::endAsync));
            } else {
                complete();
            }
        } catch (HeldBody.Unwanted e) {
            // The visitor has the headers, and asked for no more.
        } catch (IOException | ServletException | RuntimeException e) {
            if (!recover(e)) {
                throw e;
            }
        } finally {
            if (!continues) {
                end(this::notCached);
            }
        }
    }

    @Override
    public @Nullable Refusal whyNotHold() {
        Headers headers = response.headers();
        if (async || Fields.mediaType(headers).equals("text/event-stream")) {
            return async ? HttpReason.ASYNC.refusal() : HttpReason.STREAM.refusal();
        }
        // A write may commit after its first byte, so its answer is held too.
        boolean needed =
                visit.request().isUnsafe() || isRevalidated() || (response.getStatus() >= 500 && mayServeStale());
        return needed ? null : whyNotStore(headers);
    }

    @Override
    public boolean beforeRelease(Refusal why) {
        Headers headers = response.headers();
        int status = response.getStatus();
        // The request's own reason, or the response's, says more than how its body happened to arrive.
        refusal = Objects.requireNonNullElse(byRequest(visit.access()), why);
        if (turn != null) {
            turn.refused(refusal.reason());
        }
        if (visit.request().isUnsafe()) {
            awaitWrites(status, headers);
        }
        response.setCacheStatus(forward(refusal).because(refusal.reason()));
        if (editable) {
            response.edit(fill::edited);
        }
        if (fills && Conditions.notModified(visit.request().headers(), status, headers, false)) {
            response.setStatus(304);
            return false;
        }
        return !(fills && visit.request().isHead()) || why.reason() == HttpReason.CONTAINER_PAGE;
    }

    private Headers headersForOrigin() {
        Headers headers = visit.request().headers();
        // An edge relays the wish, and need not download the page, unless its rules have a say in the answer.
        if (parts.placement() != Placement.EDGE
                || !visit.isShared()
                || visit.route().shapesResponses()) {
            headers = headers.without(Outline.HEADER);
        }
        if (visit.isShared()) {
            headers = Fields.with(
                    headers.without("Cookie"),
                    "Accept-Encoding",
                    visit.request().sharedCoding());
        }
        // A range is left on: an origin that honours it has a file, which may be too large to fetch whole.
        return fills
                ? Fields.concat(headers.without("If-None-Match").without("If-Modified-Since"), validators)
                : headers;
    }

    private void complete() throws IOException {
        byte[] bytes = body.finish();
        Headers headers = response.headers();
        int status = response.getStatus();
        if (bytes == null) {
            if (visit.request().isUnsafe() && !ended.get() && response.isCommitted()) {
                render.awaitWrites(Headers.NONE); // for what was written while the answer streamed
            }
        } else if (stale != null && isRevalidated()) {
            renew(stale, headers);
        } else if (stale != null && status >= 500 && mayServeStale()) {
            serveStale(stale);
        } else if (isCutShort(status, bytes)) {
            fail(HttpReason.CUT_SHORT);
        } else {
            Refusal byText = fill.refusalOfText(headers, bytes);
            editable = visit.isShared() && byText == null;
            Refusal why = byText != null ? byText : whyNotStore(headers);
            Fill.Result result = why == null
                    ? fill.store(status, headers, response.withheld(), bytes)
                    : new Fill.Result.Refused(why);
            if (result instanceof Fill.Result.Stored stored) {
                serveStored(stored.page(), headers, false);
            } else {
                if (!visit.request().isUnsafe()) {
                    render.close(); // so that a slow visitor does not count as a running render
                }
                body.release(((Fill.Result.Refused) result).why());
            }
        }
    }

    private @Nullable Refusal whyNotStore(Headers headers) {
        Refusal why = fill.refusal(response.getStatus(), headers);
        if (why == null && unfenced) {
            return new Refusal(FillReason.FENCE_LATE, "");
        }
        if (why == null && visit.request().isHead() && !fills) {
            return HttpReason.METHOD.refusal("HEAD");
        }
        return why == null && visit.isShared() && Visit.isSignedIn(visit.servletRequest())
                ? HttpReason.SIGNED_IN.refusal()
                : why;
    }

    private void renew(Page old, Headers notModified) throws IOException {
        StoredResponse refreshed = fill.refreshed(Copy.responseOf(old), notModified);
        Fill.Result result = fill.renew(refreshed, notModified);
        if (result instanceof Fill.Result.Stored stored) {
            serveStored(stored.page(), notModified, true);
        } else {
            refusal = ((Fill.Result.Refused) result).why();
            parts.copies().drop(old, refusal.reason());
            end(() -> notCached(refreshed.status()));
            send(fill.untrackedPage(refreshed), Forward.STALE.because(refusal.reason()), oneOff(notModified));
        }
    }

    private void serveStored(Page page, Headers origin, boolean revalidated) throws IOException {
        StoredResponse stored = Copy.responseOf(page);
        if (turn != null && stored.freshness().isFresh(parts.ticker().nanos())) {
            turn.stored();
        } else if (turn != null) {
            turn.refused(HttpReason.EXPIRED);
        }
        end(() -> new Outcome.Stored(visit.resource(), stored.status(), elapsed(), page));
        send(page, way.describe(onMiss().stored(revalidated)), oneOff(origin));
    }

    private void serveStale(Page page) throws IOException {
        end(() -> new Outcome.Hit(visit.resource(), Copy.responseOf(page).status(), page));
        send(page, Forward.STALE.because(HttpReason.STALE_IF_ERROR), Headers.NONE);
    }

    private void send(Page page, String member, Headers extra) throws IOException {
        Replies.send(visit.request(), response.cleared(), page, parts.ticker().nanos(), member, extra);
    }

    /** Answers in place of an origin that failed, if the visitor has been sent nothing yet. */
    private boolean recover(Exception failure) throws IOException {
        boolean released = body.finish() == null;
        if (ended.get() || response.isCommitted()) {
            refusal = Objects.requireNonNullElse(byRequest(visit.access()), HttpReason.CUT_SHORT.refusal());
            if (visit.request().isUnsafe()) {
                render.awaitWrites(Headers.NONE); // for what was written before the answer broke off
            }
            return false;
        }
        if (stale != null && mayServeStale()) {
            serveStale(stale);
            return true;
        }
        if (failure instanceof IOException && parts.placement() != Placement.APPLICATION) {
            fail(HttpReason.CUT_SHORT);
            return true;
        }
        body.reset();
        response.setStatus(500);
        if (!released) {
            body.release(HttpReason.ORIGIN_ERROR.refusal());
        }
        return false;
    }

    private void fail(Reason reason) throws IOException {
        Headers headers = response.headers();
        int status = response.getStatus();
        HttpServletResponse visitor = response.cleared();
        refusal = new Refusal(reason, "");
        if (turn != null) {
            turn.refused(reason);
        }
        if (visit.request().isUnsafe()) {
            awaitWrites(status, headers.without(StoredHeaders.STAMP));
        }
        Replies.own(visitor, 502, forward(refusal).because(reason), reason);
    }

    private void awaitWrites(int status, Headers headers) {
        if (status < 400) {
            parts.copies().invalidate(visit, headers);
        }
        long length = body.declaredLength();
        Optional<Stamp> reached = render.awaitWrites(
                length < 0 ? headers : Fields.with(headers, "Content-Length", Long.toString(length)));
        response.edit(all -> reached.map(stamp -> Fields.with(all, StoredHeaders.STAMP, stamp.toString()))
                .orElseGet(() -> all.without(StoredHeaders.STAMP)));
    }

    private void goAsync() {
        async = true;
        if (!body.isReleased()) {
            refusal = Objects.requireNonNullElse(byRequest(visit.access()), HttpReason.ASYNC.refusal());
            response.setCacheStatus(forward(refusal).because(refusal.reason()));
        }
        if (turn != null) {
            turn.refused(HttpReason.ASYNC);
        }
        try {
            body.releaseIfHolding(HttpReason.ASYNC.refusal());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (parts.placement() != Placement.APPLICATION && !visit.request().isUnsafe()) {
            render.close(); // an event stream stays open for hours, and would overlap every render
        }
    }

    private void endAsync() {
        if (visit.servletRequest().getAttribute(ABORTED) != null) {
            refusal = HttpReason.CUT_SHORT.refusal();
        }
        end(this::notCached);
    }

    private void end(Supplier<Outcome> outcome) {
        if (ended.compareAndSet(false, true)) {
            render.close();
            body.free();
            if (turn != null) {
                turn.close();
            }
            Outcome result = outcome.get();
            way.end(result instanceof Outcome.Stored stored ? stored.page() : null);
            parts.outcomes().publish(result);
        }
    }

    private Outcome notCached() {
        return notCached(response.getStatus());
    }

    private Outcome notCached(int status) {
        return new Outcome.NotCached(
                visit.resource(), status, elapsed(), !visit.isShared(), refusal.reason(), refusal.detail());
    }

    private boolean isRevalidated() {
        return response.getStatus() == 304 && !validators.fields().isEmpty();
    }

    private boolean mayServeStale() {
        return stale != null
                && Copy.responseOf(stale)
                        .freshness()
                        .mayCoverError(
                                visit.route().staleIfError(), parts.ticker().nanos());
    }

    private boolean isCutShort(int status, byte[] bytes) {
        boolean bodiless = status < 200
                || status == 204
                || status == 304
                || (visit.request().isHead() && !fills);
        return !bodiless && body.declaredLength() >= 0 && body.declaredLength() != bytes.length;
    }

    private Headers oneOff(Headers origin) {
        return StoredHeaders.oneOff(fill.edited(origin), render.id());
    }

    private Duration elapsed() {
        return Duration.ofNanos(parts.ticker().nanos() - startNanos);
    }

    private Forward forward(Refusal why) {
        if (visit.isShared()) {
            return onMiss();
        }
        return why.reason() == HttpReason.METHOD ? Forward.METHOD : Forward.BYPASS;
    }

    private Forward onMiss() {
        if (stale == null) {
            return Forward.MISS;
        }
        return Copy.responseOf(stale).freshness().isFresh(parts.ticker().nanos()) ? Forward.REQUEST : Forward.STALE;
    }

    static @Nullable Refusal byRequest(Access access) {
        if (access instanceof Access.Bypass bypass) {
            return bypass.why();
        }
        return access instanceof Access.Personal personal ? personal.why() : null;
    }
}
