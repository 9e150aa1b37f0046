package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.CacheStatus;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.ee11.servlet.HttpOutput;
import org.eclipse.jetty.ee11.servlet.ServletApiResponse;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** The fast path of a plain hit on Jetty: headers that are already bytes, and one gathering write. Loaded only there. */
final class JettyHits {
    /** From this many hits on, a page is worth the memory for its headers as bytes and its body off the heap. */
    static final int HOT = 16;

    /** The JDK copies a heap buffer into a direct one of the same size, which each thread then keeps. */
    private static final int MAX_HEAP_WRITE = 64 * 1024;

    /** Below this, that copy costs too little to matter. */
    private static final int MIN_OFF_HEAP = 8 * 1024;

    private final @Nullable HttpField date;
    private final List<HttpField> fields = new ArrayList<>();
    private final @Nullable ByteBuffer offHeapBody;
    private final byte[] heapBody;

    private JettyHits(Head head, boolean hot, @Nullable ByteBuffer offHeapBody) {
        this.offHeapBody = offHeapBody;
        this.heapBody = head.body;
        String dated = head.headers.first("Date");
        // Not as bytes: Jetty would encode such a field anew, in place of its own, for each hit.
        date = dated == null ? null : field("Date", dated, false);
        for (Headers.Field field : head.headers.fields()) {
            if (!HttpHeader.DATE.is(field.name())) {
                fields.add(field(field.name(), field.value(), hot));
            }
        }
        fields.add(field(CacheStatus.HEADER, head.hitStatus, hot));
        fields.add(field("Content-Length", Integer.toString(head.body.length), hot));
    }

    private static HttpField field(String name, String value, boolean hot) {
        HttpHeader known = HttpHeader.CACHE.get(name);
        return hot ? new PreEncodedHttpField(known, name, value) : new HttpField(known, name, value);
    }

    static JettyHits of(Copy copy, Head head) {
        JettyHits encoded = head.encoded;
        if (encoded != null || copy.hits() < HOT) {
            return encoded != null ? encoded : new JettyHits(head, false, null);
        }
        // One thread alone, or each would take room off the heap.
        synchronized (head) {
            encoded = head.encoded;
            if (encoded == null) {
                if (head.offHeapBody == null && head.body.length >= MIN_OFF_HEAP) {
                    head.offHeapBody = copy.offHeap().copyOf(head.body);
                }
                encoded = new JettyHits(head, true, head.offHeapBody);
                head.encoded = encoded;
            }
            return encoded;
        }
    }

    /** Sends a 200, unless something ahead of the filter has wrapped the response or given it headers. */
    static boolean send(HttpServletResponse response, Copy copy, Head head, long ageSeconds) throws IOException {
        if (!(response instanceof ServletApiResponse jetty)
                || !(jetty.getResponse() instanceof Response.Wrapper context)) {
            return false;
        }
        // Beneath the servlet layer, which would parse the content type again for each hit.
        HttpFields.Mutable out = context.getWrapped().getHeaders();
        if (out.size() > (out.contains(HttpHeader.DATE) ? 1 : 0)
                || !(jetty.getOutputStream() instanceof HttpOutput output)) {
            return false;
        }
        JettyHits encoded = of(copy, head);
        encoded.addHeaders(out, ageSeconds);
        ByteBuffer body = encoded.body();
        if (body == null) {
            output.write(head.body);
        } else {
            output.sendContent(body);
        }
        return true;
    }

    void addHeaders(HttpFields.Mutable out, long ageSeconds) {
        if (date != null) {
            out.put(date);
        }
        for (HttpField field : fields) {
            out.add(field);
        }
        out.add(HttpHeader.AGE, Long.toString(ageSeconds));
    }

    /** Null if the body is too large to leave the heap in one write. */
    @Nullable
    ByteBuffer body() {
        if (offHeapBody != null) {
            return offHeapBody.duplicate();
        }
        return heapBody.length <= MAX_HEAP_WRITE ? ByteBuffer.wrap(heapBody) : null;
    }
}
