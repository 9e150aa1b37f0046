package dev.freshet.http;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.primitives.Bytes;
import dev.freshet.core.Headers;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.Set;

/** A response as it is kept. There is one for each page, so it shares what it can and packs the rest. */
public final class StoredResponse {
    private static final Interner<Variant> VARIANTS = Interners.newWeakInterner();
    private static final Interner<CacheControl> DIRECTIVES = Interners.newWeakInterner();

    private final int status;
    private final Headers pattern;
    private final byte[] own;
    private final Body body;
    private final Variant variant;
    private final long bornNanos;
    private final long lifetimeNanos;
    private final CacheControl said;
    private final boolean revalidates;
    private final boolean isPublic;

    public StoredResponse(
            int status,
            Headers headers,
            Body body,
            String originDigest,
            Variant variant,
            Freshness freshness,
            boolean revalidates,
            boolean isPublic) {
        PackedHeaders packed = PackedHeaders.of(originDigest, headers);
        this.status = status;
        this.pattern = packed.pattern;
        this.own = packed.own;
        this.body = body;
        this.variant = VARIANTS.intern(variant);
        this.bornNanos = freshness.bornNanos();
        this.lifetimeNanos = freshness.lifetime().toNanos();
        this.said = DIRECTIVES.intern(freshness.said());
        this.revalidates = revalidates;
        this.isPublic = isPublic;
    }

    public int status() {
        return status;
    }

    /** Unpacked anew for each call. */
    public Headers headers() {
        return new PackedHeaders(pattern, own).headers();
    }

    public Body body() {
        return body;
    }

    /** The {@linkplain Body#digest digest} of the origin's uncoded body, before any rewriting. */
    public String originDigest() {
        return new PackedHeaders(pattern, own).digest();
    }

    public Variant variant() {
        return variant;
    }

    public Freshness freshness() {
        return new Freshness(bornNanos, Duration.ofNanos(lifetimeNanos), said);
    }

    /**
     * Whether the origin may be asked if it still holds. A page that ran SQL is rendered anew instead,
     * since a 304 does not show what the page reads.
     */
    public boolean revalidates() {
        return revalidates;
    }

    /** Whether it may also answer requests that have credentials. */
    public boolean isPublic() {
        return isPublic;
    }

    /** Is this the response that a request asks for, fresh or not? */
    public boolean answers(Request request, Resource resource, boolean personal) {
        return (personal ? isPublic : !variant.personal()) && variant.fits(request, resource, personal);
    }

    /** Whether a web server that sends the body as a {@code .html} file to any stranger would do no wrong. */
    public boolean fitsStaticFile() {
        boolean sameForStrangers =
                variant.key().isEmpty() && Set.of("cookie", "authorization").containsAll(variant.names());
        Headers headers = headers();
        String type = Fields.mediaType(headers);
        boolean safeAsHtml =
                type.equals("text/html") || (type.equals("text/plain") && !Bytes.contains(body.plain(), (byte) '<'));
        return status == 200 && sameForStrangers && safeAsHtml && !headers.has("Content-Disposition");
    }
}
