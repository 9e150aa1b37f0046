package dev.freshet.client;

import dev.freshet.url.Eurl;

/**
 * The Bloom filter of Chang, Hong and Ting: 65,536 counters, indexed by an eURL's four 16-bit parts.
 * It spares a lookup for nearly every reported page that the client does not hold.
 */
public final class CountingFilter {
    private static final int PART_BITS = 16;
    private static final int PARTS = Long.SIZE / PART_BITS;

    /** A counter that gets this far stays there, which can only cause false hits. */
    private static final byte STUCK = Byte.MAX_VALUE;

    private final byte[] counters = new byte[1 << PART_BITS];

    public void add(Eurl page) {
        count(page, 1);
    }

    /** Removes a page that was added. */
    public void remove(Eurl page) {
        count(page, -1);
    }

    public boolean mightHold(Eurl page) {
        return mightHold(page.bits(), Long.SIZE);
    }

    /** Tests the parts that lie wholly within a key's leading bits. */
    boolean mightHold(long key, int keyBits) {
        for (int part = 0; part < keyBits / PART_BITS; part++) {
            if (counters[index(key, part)] == 0) {
                return false;
            }
        }
        return true;
    }

    private void count(Eurl page, int step) {
        for (int part = 0; part < PARTS; part++) {
            int index = index(page.bits(), part);
            if (counters[index] != STUCK) {
                counters[index] = (byte) (counters[index] + step);
            }
        }
    }

    private static int index(long key, int part) {
        return (int) (key >>> (PART_BITS * (PARTS - 1 - part))) & 0xffff;
    }
}
