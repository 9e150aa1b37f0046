package dev.freshet.report;

/** Reads what {@link BitWriter} wrote, and never past the end. */
final class BitReader {
    /** Seven bytes of seven bits: every number also fits a JavaScript number. */
    private static final int VARINT_BITS = 49;

    private final byte[] bytes;
    private final long end;
    private long position;

    BitReader(byte[] bytes, int length) {
        this.bytes = bytes;
        this.end = (long) length * Byte.SIZE;
    }

    long bits(int count) throws BadReportException {
        if (position + count > end) {
            throw new BadReportException("the report is cut short");
        }
        long value = 0;
        for (int left = count; left > 0; ) {
            int unread = Byte.SIZE - (int) (position % Byte.SIZE);
            int step = Math.min(left, unread);
            value = (value << step) | ((bytes[(int) (position / Byte.SIZE)] >> (unread - step)) & ((1 << step) - 1));
            position += step;
            left -= step;
        }
        return value;
    }

    long varint() throws BadReportException {
        long value = 0;
        for (int shift = 0; shift < VARINT_BITS; shift += 7) {
            long next = bits(Byte.SIZE);
            value |= (next & 0x7f) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new BadReportException("a number in the report is too long");
    }

    long rice(int k) throws BadReportException {
        long quotient = 0;
        while (bits(1) == 1) {
            quotient++;
        }
        return (quotient << k) | bits(k);
    }

    void align() throws BadReportException {
        bits((int) ((end - position) % Byte.SIZE));
    }

    boolean atEnd() {
        return position == end;
    }
}
