package dev.freshet.mesh;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import dev.freshet.url.Eurl;

/**
 * The exact bytes of a page, as the upstream named them. Peers are asked for nothing else, so they need not agree on
 * hosts, variants, codings or stamps: any bytes that match are the right ones.
 */
public record Edition(Eurl page, int length, HashCode sha256) {
    static final int DIGEST_BYTES = 32;

    public Edition {
        if (length < 0 || sha256.bits() != Byte.SIZE * DIGEST_BYTES) {
            throw new IllegalArgumentException("An edition has a length and a SHA-256 digest");
        }
    }

    public static Edition of(Eurl page, byte[] body) {
        return new Edition(page, body.length, Hashing.sha256().hashBytes(body));
    }

    public boolean matches(byte[] body) {
        return body.length == length && Hashing.sha256().hashBytes(body).equals(sha256);
    }
}
