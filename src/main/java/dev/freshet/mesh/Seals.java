package dev.freshet.mesh;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Puts one node's messages under an HMAC of the shared secret, and opens those of others.
 *
 * <p>Replays are refused without comparing clocks. A node draws a random name when it starts, and a request is
 * addressed to that name, so it is worthless at another node or after a restart. Within one life, the receiver
 * remembers each sender's sequence numbers. A reply's seal covers that of its request.
 */
public final class Seals {
    /** No request is longer. */
    public static final int MAX_REQUEST_BYTES = 2048;

    /** A reply is at most so much longer than the page in it. */
    public static final int REPLY_OVERHEAD_BYTES = 32;

    static final int MAX_SENDERS = 512;

    /** How many later requests of its sender may overtake one. */
    static final int WINDOW = 256;

    private static final byte VERSION = 1;
    private static final int SEAL_BYTES = 16;
    private static final int REQUEST_HEAD_BYTES = 1 + 3 * Long.BYTES;
    private static final int REPLY_HEAD_BYTES = 1 + Long.BYTES;
    private static final byte[] NO_REQUEST = new byte[SEAL_BYTES];

    /** What came of opening a request or a reply. */
    public sealed interface Opened {}

    /** A message, and the name of the node that sealed it. */
    public record Letter(long from, Message message) implements Opened {}

    public enum Refused implements Opened {
        /** Not sealed with this secret, or not of this version. */
        FORGED,
        REPLAYED,
        /** Meant for another name. A greeting in reply tells the sender the right one. */
        MISADDRESSED
    }

    private final HashFunction hmac;
    private final RandomGenerator random;
    private final Map<Long, TreeSet<Long>> heard = new HashMap<>();
    private long name;
    private long sent;

    public Seals(String secret, RandomGenerator random) {
        this.hmac = Hashing.hmacSha256(secret.getBytes(StandardCharsets.UTF_8));
        this.random = random;
        this.name = random.nextLong();
    }

    public synchronized long name() {
        return name;
    }

    public synchronized byte[] request(long to, Message message) {
        ByteBuffer head = ByteBuffer.allocate(REQUEST_HEAD_BYTES)
                .put(VERSION)
                .putLong(name)
                .putLong(to)
                .putLong(++sent);
        return seal(NO_REQUEST, head.array(), message);
    }

    public Opened openRequest(byte[] request) {
        if (!isSealed(NO_REQUEST, request, REQUEST_HEAD_BYTES)) {
            return Refused.FORGED;
        }
        ByteBuffer in = content(request);
        long from = in.getLong();
        Refused refused = admit(from, in.getLong(), in.getLong());
        return refused != null ? refused : letter(from, in);
    }

    /** Answers a request that was not forged. */
    public byte[] reply(byte[] request, Message message) {
        return seal(
                sealOf(request),
                ByteBuffer.allocate(REPLY_HEAD_BYTES)
                        .put(VERSION)
                        .putLong(name())
                        .array(),
                message);
    }

    public Opened openReply(byte[] request, byte[] reply) {
        if (!isSealed(sealOf(request), reply, REPLY_HEAD_BYTES)) {
            return Refused.FORGED;
        }
        ByteBuffer in = content(reply);
        return letter(in.getLong(), in);
    }

    private synchronized @Nullable Refused admit(long from, long to, long sequence) {
        if (to == name && heard.size() == MAX_SENDERS && !heard.containsKey(from)) {
            // Forgetting a sender would let its requests be replayed, unless they all become misaddressed.
            heard.clear();
            name = random.nextLong();
        }
        if (to != name) {
            return Refused.MISADDRESSED;
        }
        TreeSet<Long> latest = heard.computeIfAbsent(from, sender -> new TreeSet<>());
        if ((latest.size() == WINDOW && sequence < latest.first()) || !latest.add(sequence)) {
            return Refused.REPLAYED;
        }
        if (latest.size() > WINDOW) {
            latest.pollFirst();
        }
        return null;
    }

    private byte[] seal(byte[] answered, byte[] head, Message message) {
        byte[] body = MessageCodec.encode(message);
        ByteBuffer out = ByteBuffer.allocate(head.length + body.length + SEAL_BYTES)
                .put(head)
                .put(body);
        return out.put(mac(answered, out.array())).array();
    }

    private boolean isSealed(byte[] answered, byte[] sealed, int headBytes) {
        return sealed.length > headBytes + SEAL_BYTES
                && sealed[0] == VERSION
                && MessageDigest.isEqual(mac(answered, sealed), sealOf(sealed));
    }

    private byte[] mac(byte[] answered, byte[] sealed) {
        byte[] whole = hmac.newHasher()
                .putBytes(answered)
                .putBytes(sealed, 0, sealed.length - SEAL_BYTES)
                .hash()
                .asBytes();
        return Arrays.copyOf(whole, SEAL_BYTES);
    }

    private static byte[] sealOf(byte[] sealed) {
        return Arrays.copyOfRange(sealed, sealed.length - SEAL_BYTES, sealed.length);
    }

    private static ByteBuffer content(byte[] sealed) {
        return ByteBuffer.wrap(sealed, 1, sealed.length - 1 - SEAL_BYTES);
    }

    private static Opened letter(long from, ByteBuffer in) {
        return MessageCodec.decode(in)
                .<Opened>map(message -> new Letter(from, message))
                .orElse(Refused.FORGED);
    }
}
