package dev.freshet.url;

import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A page's name in reports: the first 64 bits of the MD5 of its type B path. Pages are never stored
 * under it, so a collision costs one needless drop.
 */
public record Eurl(long bits) {
    @SuppressWarnings("deprecation") // MD5 only shortens a name here; it protects nothing
    static Eurl ofTypeB(String path) {
        return new Eurl(ByteBuffer.wrap(
                        Hashing.md5().hashString(path, StandardCharsets.UTF_8).asBytes())
                .getLong());
    }

    /** Reads 16 hex digits. */
    public static Optional<Eurl> parse(String hex) {
        return hex.length() == 16 && hex.chars().allMatch(HexFormat::isHexDigit)
                ? Optional.of(new Eurl(HexFormat.fromHexDigitsToLong(hex)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(bits);
    }
}
