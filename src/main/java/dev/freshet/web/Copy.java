package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import org.jspecify.annotations.Nullable;

/** The content of every page that the filter stores: a response, and its headers ready to be sent. */
public final class Copy implements Content {
    /** The records, lists and strings around one header, which is held as text and again as bytes. */
    private static final int HEADER_OVERHEAD_BYTES = 320;

    private final StoredResponse response;
    private final boolean mayBeStatic;
    private volatile @Nullable Head plainHead;
    private volatile @Nullable Head gzipHead;

    Copy(StoredResponse response, boolean mayBeStatic) {
        this.response = response;
        this.mayBeStatic = mayBeStatic;
    }

    static StoredResponse responseOf(Page page) {
        return ((Copy) page.content()).response;
    }

    /** The response. To render it again as a stranger, send its {@code variant().requestHeaders()}. */
    public StoredResponse response() {
        return response;
    }

    /** Built at first use, since a page has no stamp until it is stored. Two threads may both build it. */
    Head head(Page page, boolean gzip) {
        Head head = gzip ? gzipHead : plainHead;
        if (head == null) {
            head = Head.of(response, page.stamp(), gzip);
            if (gzip) {
                gzipHead = head;
            } else {
                plainHead = head;
            }
        }
        return head;
    }

    @Override
    public int weight() {
        return response.body().size()
                + weigh(response.headers())
                + weigh(response.variant().requestHeaders());
    }

    @Override
    public byte @Nullable [] staticBody() {
        return mayBeStatic && response.fitsStaticFile() ? response.body().plain() : null;
    }

    private static int weigh(Headers headers) {
        return headers.fields().stream()
                .mapToInt(field -> HEADER_OVERHEAD_BYTES + 3 * field.value().length())
                .sum();
    }
}
