package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.ByteRange;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Conditions;
import dev.freshet.http.ContentCoding;
import dev.freshet.http.Request;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Page;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Answers a request from a page: whole, in part, or with 304. */
final class Replies {
    private static final boolean ON_JETTY =
            ClassUtils.isPresent("org.eclipse.jetty.ee11.servlet.ServletApiResponse", Replies.class.getClassLoader());

    private Replies() {}

    /** Sends a hit, and returns its status. */
    static int hit(Request request, HttpServletResponse response, Page page, long nowNanos) throws IOException {
        ((Copy) page.content()).served(request);
        return send(request, response, page, nowNanos, null, Headers.NONE);
    }

    /**
     * Sends a page, and returns its status.
     *
     * @param member this cache's part of {@code Cache-Status}; null for a plain hit
     * @param extra headers for this visitor alone
     */
    static int send(
            Request request,
            HttpServletResponse response,
            Page page,
            long nowNanos,
            @Nullable String member,
            Headers extra)
            throws IOException {
        Copy copy = (Copy) page.content();
        copy.beginSending();
        try {
            return write(request, response, page, nowNanos, member, extra);
        } finally {
            copy.endSending();
        }
    }

    private static int write(
            Request request,
            HttpServletResponse response,
            Page page,
            long nowNanos,
            @Nullable String member,
            Headers extra)
            throws IOException {
        Copy copy = (Copy) page.content();
        StoredResponse stored = copy.response();
        boolean trustDates = page.stamp() == null;
        boolean ranged = stored.status() == 200 && request.headers().has("Range");
        Head head = copy.head(page, ranged ? ContentCoding.IDENTITY : copy.codingFor(request));
        boolean notModified = Conditions.notModified(request.headers(), stored.status(), head.headers, trustDates);
        long age = stored.freshness().age(nowNanos).toSeconds();

        boolean plain = member == null && stored.status() == 200 && !ranged && !notModified && !request.isHead();
        boolean outlined = !ranged && !notModified && Outlines.suit(request, page, nowNanos);
        if (plain && !outlined && ON_JETTY && JettyHits.send(response, copy, head, age)) {
            return 200;
        }
        response.setHeader(
                CacheStatus.HEADER, member == null ? head.hitStatus : CacheStatus.after(stored.headers(), member));
        if (outlined) {
            return Outlines.send(response, page, age, extra);
        }
        response.setHeader("Age", Long.toString(age));
        ServletHeaders.write(extra, response);
        if (notModified) {
            response.setStatus(304);
            ServletHeaders.write(head.notModified(), response);
            // Sent now, or the container would add a length of zero, which is not this page's.
            response.flushBuffer();
            return 304;
        }
        ByteRange range = ranged ? ByteRange.of(request, head.headers, head.body.length, trustDates) : null;
        return range == null ? whole(request, response, stored.status(), head) : part(response, head, range);
    }

    /** A short answer of Freshet's own. */
    static void own(HttpServletResponse response, int status, String cacheStatus, Reason reason) throws IOException {
        byte[] text = (reason.explanation() + "\n").getBytes(StandardCharsets.UTF_8);
        response.setStatus(status);
        response.setHeader(CacheStatus.HEADER, cacheStatus);
        response.setHeader("Cache-Control", "no-store");
        response.setContentType("text/plain;charset=utf-8");
        response.setContentLength(text.length);
        response.getOutputStream().write(text);
    }

    private static int whole(Request request, HttpServletResponse response, int status, Head head) throws IOException {
        response.setStatus(status);
        ServletHeaders.write(head.headers, response);
        if (status != 204) {
            response.setContentLength(head.body.length);
            if (!request.isHead()) {
                response.getOutputStream().write(head.body);
            }
        }
        return status;
    }

    private static int part(HttpServletResponse response, Head head, ByteRange range) throws IOException {
        int status = range.length() == 0 ? 416 : 206;
        response.setStatus(status);
        if (status == 206) {
            ServletHeaders.write(head.headers, response);
        }
        response.setHeader("Content-Range", range.describe(head.body.length));
        response.setContentLength(range.length());
        response.getOutputStream().write(head.body, range.start(), range.length());
        return status;
    }
}
