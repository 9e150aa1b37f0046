package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Conditions;
import dev.freshet.http.ContentCoding;
import dev.freshet.http.Fields;
import dev.freshet.http.StoredHeaders;
import dev.freshet.http.StoredResponse;
import dev.freshet.report.Stamp;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One coding of a stored response, with the headers of a whole answer from it. */
final class Head {
    private static final Set<String> IN_A_304 = Set.of(
            "cache-control",
            "cdn-cache-control",
            "content-location",
            "date",
            "etag",
            "expires",
            "last-modified",
            "vary");

    final @Nullable Stamp stamp;
    final Headers headers;
    final byte[] body;
    /** The whole {@code Cache-Status} of a hit. */
    final String hitStatus;
    /** The headers as bytes, once the page is hot on Jetty. */
    volatile @Nullable JettyHits encoded;
    /** The body outside the heap, which passes on to the head with the next stamp. */
    volatile @Nullable ByteBuffer offHeapBody;

    private Head(@Nullable Stamp stamp, Headers headers, byte[] body, String hitStatus) {
        this.stamp = stamp;
        this.headers = headers;
        this.body = body;
        this.hitStatus = hitStatus;
    }

    static Head of(StoredResponse response, @Nullable Stamp stamp, ContentCoding coding) {
        Headers stored = response.headers();
        Headers headers = stored.without(CacheStatus.HEADER);
        String etag = headers.first("ETag");
        ContentCoding arrived = response.body().arrivedGzipped() ? ContentCoding.GZIP : ContentCoding.IDENTITY;
        if (etag != null && coding != arrived) {
            // A strong tag names exact bytes, and these are not the ones that it was made for.
            headers = Fields.with(headers, "ETag", Conditions.weak(etag));
        }
        if (coding != ContentCoding.IDENTITY) {
            headers = headers.plus("Content-Encoding", coding.token());
        }
        if (response.status() == 200 && !headers.has("Accept-Ranges")) {
            headers = headers.plus("Accept-Ranges", "bytes");
        }
        if (stamp != null) {
            headers = headers.plus(StoredHeaders.STAMP, stamp.toString());
        }
        return new Head(stamp, headers, response.body().in(coding), CacheStatus.after(stored, CacheStatus.HIT));
    }

    Headers notModified() {
        return Fields.keep(
                headers, field -> IN_A_304.contains(Fields.lowerName(field)) || StoredHeaders.isFreshets(field.name()));
    }
}
