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
    /** The JDK copies a heap buffer into a direct one of the same size, which each thread then keeps. */
    private static final int MAX_SINGLE_WRITE = 256 * 1024;

    private final @Nullable HttpField date;
    private final List<HttpField> fields = new ArrayList<>();

    private JettyHits(Head head) {
        String dated = head.headers.first("Date");
        date = dated == null ? null : new PreEncodedHttpField(HttpHeader.DATE, dated);
        Headers all = head.headers
                .without("Date")
                .plus(CacheStatus.HEADER, head.hitStatus)
                .plus("Content-Length", Integer.toString(head.body.length));
        for (Headers.Field field : all.fields()) {
            fields.add(new PreEncodedHttpField(HttpHeader.CACHE.get(field.name()), field.name(), field.value()));
        }
    }

    /** Sends a 200, unless something ahead of the filter has wrapped the response or given it headers. */
    static boolean send(HttpServletResponse response, Head head, long ageSeconds) throws IOException {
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
        JettyHits encoded = head.encoded;
        if (encoded == null) {
            encoded = new JettyHits(head);
            head.encoded = encoded;
        }
        if (encoded.date != null) {
            out.put(encoded.date);
        }
        for (HttpField field : encoded.fields) {
            out.add(field);
        }
        out.add(HttpHeader.AGE, Long.toString(ageSeconds));
        if (head.body.length <= MAX_SINGLE_WRITE) {
            output.sendContent(ByteBuffer.wrap(head.body));
        } else {
            output.write(head.body);
        }
        return true;
    }
}
