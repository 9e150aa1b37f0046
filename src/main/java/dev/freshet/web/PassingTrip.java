package dev.freshet.web;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.CacheStatus.Forward;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A trip whose visitor gets the origin's own answer, of which Freshet only takes note. */
abstract class PassingTrip implements HeldBody.Owner {
    final Parts parts;
    final Visit visit;
    final Render render;
    final Fill fill;
    final OriginResponse response;
    final long startNanos;
    private final HeldBody body;
    private final Reason label;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile boolean async;
    private volatile Refusal unseen = HttpReason.ORIGIN_ERROR.refusal();

    /** Announces the request to the tracker. Its {@code Cache-Status} is always a bypass because of {@code label}. */
    PassingTrip(Parts parts, Visit visit, HttpServletResponse visitor, Render.Options options, Reason label) {
        this.parts = parts;
        this.visit = visit;
        this.label = label;
        this.body = new HeldBody(visitor, parts.buffers(), this);
        this.response = new OriginResponse(visitor, body, parts.placement(), Forward.BYPASS.because(label));
        this.startNanos = parts.ticker().nanos();
        this.render = parts.tracker().begin(visit.resource(), options);
        this.fill = new Fill(parts, visit, render, startNanos);
    }

    /** Why the body of a response that starts like this is of no interest; null if it is. */
    abstract @Nullable Refusal whyNotRead(int status, Headers headers);

    /** The whole response has arrived. Either this or {@link #unread} is called, once. */
    abstract void read(int status, Headers headers, byte[] bytes);

    abstract void unread(Refusal why);

    /** Sends the request on, as {@code sent} names it and with these headers. */
    final void pass(Visit sent, Headers headers, FilterChain chain) throws IOException, ServletException {
        try {
            chain.doFilter(
                    new OriginRequest(sent, visit.request().method(), headers, render.id(), this::goAsync), response);
            if (visit.servletRequest().isAsyncStarted()) {
                goAsync();
                visit.servletRequest().getAsyncContext().addListener(new AsyncEnd(this::end));
            } else {
                complete();
            }
        } catch (IOException | ServletException | RuntimeException e) {
            unseen = HttpReason.CUT_SHORT.refusal();
            boolean held = body.finish() != null;
            if (!held || !(e instanceof IOException) || parts.placement() == Placement.APPLICATION) {
                throw e;
            }
            Replies.own(response.cleared(), 502, Forward.BYPASS.because(label), HttpReason.CUT_SHORT);
        } finally {
            if (!visit.servletRequest().isAsyncStarted()) {
                end();
            }
        }
    }

    @Override
    public final @Nullable Refusal whyNotHold() {
        Headers headers = response.headers();
        if (async || Fields.mediaType(headers).equals("text/event-stream")) {
            return async ? HttpReason.ASYNC.refusal() : HttpReason.STREAM.refusal();
        }
        return whyNotRead(response.getStatus(), headers);
    }

    @Override
    public final boolean beforeRelease(Refusal why) {
        unseen = why;
        return true;
    }

    private void complete() throws IOException {
        byte[] bytes = body.finish();
        if (bytes == null) {
            return;
        }
        Refusal why = whyNotHold();
        if (why == null && body.declaredLength() >= 0 && body.declaredLength() != bytes.length) {
            why = HttpReason.CUT_SHORT.refusal();
        }
        if (why == null) {
            ended.set(true);
            read(response.getStatus(), response.headers(), bytes);
            render.close(); // so that a slow visitor does not count as a running render
        }
        body.release(why == null ? new Refusal(label, "") : why);
    }

    private void goAsync() {
        async = true;
        try {
            // Not only if holding: nothing here runs again once the origin has finished.
            body.release(HttpReason.ASYNC.refusal());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (parts.placement() != Placement.APPLICATION) {
            render.close(); // an event stream stays open for hours, and would overlap every render
        }
    }

    private void end() {
        render.close();
        body.free();
        if (ended.compareAndSet(false, true)) {
            unread(unseen);
        }
    }
}
