package dev.freshet.report;

import java.io.ByteArrayOutputStream;

/** Writes numbers bit by bit, the most significant first. */
final class BitWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int partial;
    private int used;

    void bits(long value, int count) {
        for (int left = count; left > 0; ) {
            int step = Math.min(left, Byte.SIZE - used);
            left -= step;
            partial = (partial << step) | (int) ((value >>> left) & ((1 << step) - 1));
            used += step;
            if (used == Byte.SIZE) {
                bytes.write(partial);
                partial = 0;
                used = 0;
            }
        }
    }

    /** Seven bits a byte, the lowest first; the top bit says that more follow. */
    void varint(long value) {
        long rest = value;
        for (; rest > 0x7f; rest >>>= 7) {
            bits(rest | 0x80, Byte.SIZE);
        }
        bits(rest, Byte.SIZE);
    }

    /** The quotient by 2^k in ones, a zero, and the remainder in k bits. */
    void rice(long value, int k) {
        for (long quotient = value >>> k; quotient > 0; quotient--) {
            bits(1, 1);
        }
        bits(0, 1);
        bits(value, k);
    }

    void align() {
        bits(0, (Byte.SIZE - used) % Byte.SIZE);
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }
}
