package dev.freshet.core;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Marks a request that this process sends to its own public port, so that it can pass for a stranger's. A site may
 * show more to loopback, and what it answers may be stored for everybody.
 */
public final class OwnRequest {
    /** The public port keeps it from the origin. */
    public static final String HEADER = "Freshet-Own";

    /** Reserved for examples by RFC 5737. A site may treat loopback as an insider, but never this. */
    public static final String ADDRESS = "192.0.2.1";

    private static final String SECRET = UUID.randomUUID().toString();

    private OwnRequest() {}

    /** The header's value, for a request that is to count as made under a scheme. */
    public static String mark(String scheme) {
        return scheme + " " + SECRET;
    }

    /** The scheme in a mark; null unless this process made it. */
    public static @Nullable String schemeIn(@Nullable String mark) {
        if (mark == null) {
            return null;
        }
        return Stream.of("http", "https")
                .filter(scheme -> MessageDigest.isEqual(
                        mark.getBytes(StandardCharsets.UTF_8), mark(scheme).getBytes(StandardCharsets.UTF_8)))
                .findFirst()
                .orElse(null);
    }
}
