package dev.freshet.upstream;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The secret that an upstream shares with its edges. It never shows in a string. */
public final class Secret {
    public static final String HEADER = "Authorization";

    private final String credentials;

    public Secret(String secret) {
        this.credentials = "Bearer " + secret;
    }

    /** The value of {@link #HEADER}. */
    public String credentials() {
        return credentials;
    }

    /** Digests are compared, so the time taken tells neither the secret's length nor how much of it matched. */
    boolean admits(@Nullable String presented) {
        return presented != null && MessageDigest.isEqual(digest(presented), digest(credentials));
    }

    private static byte[] digest(String text) {
        return Hashing.sha256().hashString(text, StandardCharsets.UTF_8).asBytes();
    }
}
