package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.ContentCoding;
import dev.freshet.http.Request;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Content;
import dev.freshet.store.OffHeap;
import dev.freshet.store.Page;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The content of every page that the filter stores: a response, and its headers ready to be sent. */
public final class Copy implements Content {
    /** The records, lists and strings around one header, which is held as text and again as bytes. */
    private static final int HEADER_OVERHEAD_BYTES = 320;

    private static final int MAX_COUNTED_HITS = 1_000_000;

    private final StoredResponse response;
    private final boolean mayBeStatic;
    private final Parts parts;

    /** By coding, once the page is hot. */
    private volatile @Nullable AtomicReferenceArray<@Nullable Head> heads;

    private volatile boolean brotliAsked;

    /** Counted without a lock, so it may fall a little short. */
    private int hits;

    private int senders;

    Copy(Parts parts, StoredResponse response, boolean mayBeStatic) {
        this.parts = parts;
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

    /** About how many hits it has had, up to a million. */
    public int hits() {
        return hits;
    }

    /** Counts a hit. The first that could use Brotli has it made for those that follow. */
    void served(Request request) {
        if (hits < MAX_COUNTED_HITS) {
            hits++;
        }
        if (!brotliAsked && response.body().suitsBrotli() && request.acceptsBrotli()) {
            askForBrotli();
        }
    }

    private synchronized void askForBrotli() {
        if (!brotliAsked) {
            brotliAsked = Compressor.offer(response.body());
        }
    }

    void beginSending() {
        if (isLarge() && countSenders(1) == 1) {
            parts.buffers().sending(response.body().weight());
        }
    }

    void endSending() {
        if (isLarge() && countSenders(-1) == 0) {
            parts.buffers().sending(-response.body().weight());
        }
    }

    private synchronized int countSenders(int more) {
        senders += more;
        return senders;
    }

    OffHeap offHeap() {
        return parts.copies().offHeap();
    }

    private boolean isLarge() {
        return response.body().plain().length > Buffers.LARGE;
    }

    /** The smallest form that is there, and that a request accepts. */
    ContentCoding codingFor(Request request) {
        if (response.body().brotli() != null && request.acceptsBrotli()) {
            return ContentCoding.BROTLI;
        }
        return response.body().gzip() != null && request.acceptsGzip() ? ContentCoding.GZIP : ContentCoding.IDENTITY;
    }

    /** Kept only once the page is hot, since most pages never are, and until it has a new stamp. Two threads may both build it. */
    Head head(Page page, ContentCoding coding) {
        if (hits < JettyHits.HOT) {
            return Head.of(response, page.stamp(), coding);
        }
        AtomicReferenceArray<@Nullable Head> kept = heads;
        if (kept == null) {
            kept = new AtomicReferenceArray<>(ContentCoding.values().length);
            heads = kept;
        }
        Head head = kept.get(slotOf(coding));
        if (head == null || !Objects.equals(head.stamp, page.stamp())) {
            ByteBuffer offHeapBody = head == null ? null : head.offHeapBody;
            head = Head.of(response, page.stamp(), coding);
            head.offHeapBody = offHeapBody;
            kept.set(slotOf(coding), head);
        }
        return head;
    }

    private static int slotOf(ContentCoding coding) {
        return switch (coding) {
            case IDENTITY -> 0;
            case GZIP -> 1;
            case BROTLI -> 2;
        };
    }

    @Override
    public int weight() {
        return response.body().weight()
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
