package dev.freshet.http;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.freshet.core.Headers;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/**
 * A page's headers and its digest in little memory: a pattern that most pages of a site share, and the
 * values that differ from page to page, in one array after the digest. Each of those follows a byte that gives its length.
 */
final class PackedHeaders {
    private static final Set<String> OWN = Set.of(
            "date",
            "etag",
            "expires",
            "last-modified",
            "location",
            "content-location",
            "server-timing",
            "x-runtime",
            "freshet-eurl",
            "freshet-place");
    private static final int DIGEST_BYTES = 16;
    private static final int MAX_PACKED = 254;

    /** In place of a length: the value is the digest in quotes, as in the ETags that Freshet makes. */
    private static final int QUOTED_DIGEST = 255;

    private static final Interner<Headers.Field> FIELDS = Interners.newWeakInterner();
    private static final Interner<Headers> PATTERNS = Interners.newWeakInterner();

    /** An empty value stands for the next one in {@link #own}. */
    final Headers pattern;

    final byte[] own;

    PackedHeaders(Headers pattern, byte[] own) {
        this.pattern = pattern;
        this.own = own;
    }

    static PackedHeaders of(String digest, Headers headers) {
        ByteArrayOutputStream own = new ByteArrayOutputStream();
        own.writeBytes(HexFormat.of().parseHex(digest));
        List<Headers.Field> pattern = new ArrayList<>();
        for (Headers.Field field : headers.fields()) {
            String value = field.value();
            boolean packs = value.isEmpty()
                    || (OWN.contains(Fields.lowerName(field))
                            && value.length() <= MAX_PACKED
                            && CharMatcher.ascii().matchesAllOf(value));
            if (packs && value.equals(quoted(digest))) {
                own.write(QUOTED_DIGEST);
            } else if (packs) {
                pack(value, own);
            }
            pattern.add(FIELDS.intern(packs ? new Headers.Field(field.name(), "") : field));
        }
        return new PackedHeaders(PATTERNS.intern(new Headers(pattern)), own.toByteArray());
    }

    String digest() {
        return HexFormat.of().formatHex(own, 0, DIGEST_BYTES);
    }

    Headers headers() {
        List<Headers.Field> fields = new ArrayList<>(pattern.fields());
        int at = DIGEST_BYTES;
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).value().isEmpty()) {
                fields.set(i, new Headers.Field(fields.get(i).name(), textAt(at)));
                at = after(at);
            }
        }
        return new Headers(fields);
    }

    private static void pack(String text, ByteArrayOutputStream out) {
        out.write(text.length());
        out.writeBytes(text.getBytes(StandardCharsets.US_ASCII));
    }

    private static String quoted(String digest) {
        return '"' + digest + '"';
    }

    private String textAt(int at) {
        int length = Byte.toUnsignedInt(own[at]);
        return length == QUOTED_DIGEST ? quoted(digest()) : new String(own, at + 1, length, StandardCharsets.US_ASCII);
    }

    private int after(int at) {
        int length = Byte.toUnsignedInt(own[at]);
        return at + 1 + (length == QUOTED_DIGEST ? 0 : length);
    }
}
