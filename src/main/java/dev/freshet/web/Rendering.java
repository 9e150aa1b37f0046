package dev.freshet.web;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import dev.freshet.http.Body;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Page;
import java.io.IOException;
import java.util.Optional;

/**
 * One render of a page, in the form in which two can be compared.
 *
 * @param body without a content coding, and after any transforms; must not be changed
 * @param nanos when it was rendered, on the {@link dev.freshet.core.Ticker}
 */
@SuppressWarnings("ArrayRecordComponent") // bodies are large, so they are shared, and compared explicitly
public record Rendering(int status, Headers headers, byte[] body, long nanos) {
    /** A stored page; empty if its body cannot be uncoded within {@code limit} bytes. */
    public static Optional<Rendering> of(Page page, int limit) {
        StoredResponse stored = Copy.responseOf(page);
        return uncoded(stored.headers(), stored.body().plain(), limit)
                .map(body -> new Rendering(
                        stored.status(),
                        stored.headers(),
                        body,
                        stored.freshness().bornNanos()));
    }

    static Optional<byte[]> uncoded(Headers headers, byte[] bytes, int limit) {
        String coding = Ascii.toLowerCase(String.join(",", headers.all("Content-Encoding")));
        if (coding.isEmpty() || bytes.length == 0) {
            return Optional.of(bytes);
        }
        try {
            return coding.equals("gzip") ? Body.unpacking(bytes, limit).map(Body::plain) : Optional.empty();
        } catch (IOException brokenGzip) {
            return Optional.empty();
        }
    }
}
