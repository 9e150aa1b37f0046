package dev.freshet.carousel;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;

/** Authenticates datagrams: each ends with the first 16 bytes of the HMAC-SHA256 of the rest. */
public final class Seal {
    static final int BYTES = 16;

    private final HashFunction hmac;

    public Seal(String secret) {
        this.hmac = Hashing.hmacSha256(secret.getBytes(StandardCharsets.UTF_8));
    }

    public byte[] close(byte[] message) {
        return Bytes.concat(message, tag(message));
    }

    /** The message, if the secret's holder sent it. */
    public Optional<byte[]> open(byte[] datagram) {
        byte[] message = Arrays.copyOf(datagram, Math.max(0, datagram.length - BYTES));
        byte[] tag = Arrays.copyOfRange(datagram, message.length, datagram.length);
        return MessageDigest.isEqual(tag, tag(message)) ? Optional.of(message) : Optional.empty();
    }

    private byte[] tag(byte[] message) {
        return Arrays.copyOf(hmac.hashBytes(message).asBytes(), BYTES);
    }
}
