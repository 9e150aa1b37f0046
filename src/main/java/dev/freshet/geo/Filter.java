package dev.freshet.geo;

import dev.freshet.url.Eurl;
import java.util.Arrays;

/**
 * A Bloom filter of eURLs, over a stretch of an array.
 *
 * <p>It is not Guava's, whose lengths are multiples of 64 bits, whose number of hashes cannot be chosen, and whose
 * 128-bit Murmur hash a browser would have to repeat. An eURL is a hash already, so 32-bit arithmetic is enough.
 */
public final class Filter {
    public static final int MAX_HASHES = 16;

    private final byte[] bytes;
    private final int offset;
    private final int length;
    private final int hashes;

    /** An empty filter. */
    public Filter(int length, int hashes) {
        this(new byte[length], 0, length, hashes);
    }

    Filter(byte[] bytes, int offset, int length, int hashes) {
        if (length < 1 || hashes < 1 || hashes > MAX_HASHES) {
            throw new IllegalArgumentException("a filter needs a byte, and 1 to " + MAX_HASHES + " hashes");
        }
        this.bytes = bytes;
        this.offset = offset;
        this.length = length;
        this.hashes = hashes;
    }

    public void add(Eurl page) {
        for (int i = 0; i < hashes; i++) {
            int bit = bit(page, i);
            bytes[offset + (bit >> 3)] |= (byte) (1 << (bit & 7));
        }
    }

    /** Never false for a page that was added. */
    public boolean mightHold(Eurl page) {
        for (int i = 0; i < hashes; i++) {
            int bit = bit(page, i);
            if ((bytes[offset + (bit >> 3)] & (1 << (bit & 7))) == 0) {
                return false;
            }
        }
        return true;
    }

    /** In bytes. */
    public int length() {
        return length;
    }

    int hashes() {
        return hashes;
    }

    byte[] toBytes() {
        return Arrays.copyOfRange(bytes, offset, offset + length);
    }

    /** Double hashing alone gives a short filter too few patterns, so each sum is stirred. */
    private int bit(Eurl page, int i) {
        int x = (int) (page.bits() >>> 32) + i * ((int) page.bits() | 1);
        x = (x ^ (x >>> 16)) * 0x85ebca6b;
        x = (x ^ (x >>> 13)) * 0xc2b2ae35;
        return Integer.remainderUnsigned(x ^ (x >>> 16), length * Byte.SIZE);
    }
}
