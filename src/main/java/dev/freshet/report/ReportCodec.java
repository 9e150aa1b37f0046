package dev.freshet.report;

import dev.freshet.report.Segment.Entry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** Version 1 of the binary format, which docs/reports.md specifies. */
public final class ReportCodec {
    public static final int VERSION = 1;

    /** No report is longer, under any coding. */
    public static final int MAX_BYTES = 2 << 20;

    private static final int MAGIC = 'F';
    private static final int CHECKSUM_BYTES = 4;
    private static final List<Report.Kind> KINDS = List.of(Report.Kind.IR, Report.Kind.UIR, Report.Kind.DELTA);
    private static final List<Coding> CODINGS = List.of(Coding.TS, Coding.ELIDED, Coding.COMPACT);

    /** A page that a segment does not name matches it once in 2^14 times at most. */
    private static final int PRECISION_BITS = 14;

    /** Small segments are many, so each gets the key length of one with 64 entries. */
    private static final int MIN_COUNT_BITS = 6;

    private static final int MAX_COMPACT_KEY_BITS = 32;

    private ReportCodec() {}

    public static byte[] encode(Report report, Coding coding) {
        BitWriter out = new BitWriter();
        out.bits(MAGIC, 8);
        out.bits(VERSION, 8);
        out.bits(KINDS.indexOf(report.kind()), 4);
        out.bits(CODINGS.indexOf(coding), 4);
        out.bits(report.epoch(), 64);
        out.varint(report.from());
        out.varint(report.segments().size());
        report.segments().forEach(segment -> write(out, segment, coding));
        byte[] body = out.toBytes();
        out.bits(checksum(body, body.length), 32);
        return out.toBytes();
    }

    public static Report decode(byte[] bytes) throws BadReportException {
        require(bytes.length > CHECKSUM_BYTES && bytes.length <= MAX_BYTES, "no report has that length");
        int length = bytes.length - CHECKSUM_BYTES;
        BitReader in = new BitReader(bytes, length);
        require(in.bits(8) == MAGIC, "this is not a report");
        require(in.bits(8) == VERSION, "the report's version is unknown");
        require(ByteBuffer.wrap(bytes).getInt(length) == checksum(bytes, length), "the report's checksum is wrong");
        int kind = (int) in.bits(4);
        int coding = (int) in.bits(4);
        require(kind < KINDS.size() && coding < CODINGS.size(), "unknown kind or coding");
        long epoch = in.bits(64);
        long from = in.varint();
        long count = in.varint();
        require(count <= Report.MAX_SEGMENTS, "the report has too many segments");
        List<Segment> segments = new ArrayList<>();
        long reached = from;
        int room = Report.MAX_ENTRIES;
        for (int i = 0; i < count; i++) {
            Segment segment = read(in, reached, CODINGS.get(coding), room);
            segments.add(segment);
            reached = segment.to();
            room -= segment.entries().size();
        }
        require(in.atEnd(), "bytes follow the report's last segment");
        return new Report(KINDS.get(kind), epoch, from, segments);
    }

    private static void write(BitWriter out, Segment original, Coding coding) {
        if (coding != Coding.COMPACT && original.keyBits() != Segment.EXACT) {
            throw new IllegalArgumentException("eURLs that were cut short cannot be sent whole");
        }
        Segment segment = switch (coding) {
            case TS -> original;
            case ELIDED -> original.elided(Segment.EXACT);
            case COMPACT -> original.elided(compactKeyBits(original));
        };
        Map<Boolean, List<Entry>> stamped = segment.entries().stream()
                .collect(Collectors.partitioningBy(entry -> coding == Coding.TS || entry.queried()));
        List<Entry> withStamp = stamped.getOrDefault(true, List.of());
        List<Entry> bare = stamped.getOrDefault(false, List.of());
        out.varint(segment.to() - segment.from());
        out.varint(segment.dropBefore());
        out.varint(segment.entries().size());
        out.varint(withStamp.size());
        if (coding == Coding.COMPACT) {
            out.bits(segment.keyBits(), 8);
            writeCompact(out, segment, withStamp, stampBits(segment.from(), segment.to()));
            writeCompact(out, segment, bare, 0);
            out.align();
        } else {
            for (Entry entry : withStamp) {
                out.bits(entry.key(), 64);
                out.bits(entry.counter(), 64);
            }
            bare.forEach(entry -> out.bits(entry.key(), 64));
        }
    }

    private static void writeCompact(BitWriter out, Segment segment, List<Entry> entries, int stampBits) {
        int k = riceParameter(segment.keyBits(), entries.size());
        long previous = 0;
        for (Entry entry : entries) {
            long key = entry.key() >>> (Segment.EXACT - segment.keyBits());
            out.rice(key - previous, k);
            out.bits(segment.to() - entry.counter(), stampBits);
            previous = key;
        }
    }

    private static Segment read(BitReader in, long from, Coding coding, int room) throws BadReportException {
        long to = from + in.varint();
        long dropBefore = in.varint();
        long all = in.varint();
        long stamped = in.varint();
        require(to > from && dropBefore <= to && stamped <= all, "a segment's header contradicts itself");
        require(all <= room, "the report has too many entries");
        List<Entry> entries = new ArrayList<>();
        int keyBits = Segment.EXACT;
        if (coding == Coding.COMPACT) {
            keyBits = (int) in.bits(8);
            require(keyBits >= 1 && keyBits <= MAX_COMPACT_KEY_BITS, "a segment's key length is out of range");
            entries.addAll(readCompact(in, from, to, keyBits, (int) stamped, true));
            entries.addAll(readCompact(in, from, to, keyBits, (int) (all - stamped), false));
            in.align();
        } else {
            for (int i = 0; i < all; i++) {
                entries.add(new Entry(in.bits(64), i < stamped ? in.bits(64) : to, i < stamped));
            }
        }
        require(
                entries.stream().allMatch(entry -> entry.counter() > from && entry.counter() <= to),
                "a stamp lies outside its segment");
        return new Segment(from, to, dropBefore, keyBits, entries);
    }

    private static List<Entry> readCompact(BitReader in, long from, long to, int keyBits, int count, boolean stamped)
            throws BadReportException {
        List<Entry> entries = new ArrayList<>();
        int k = riceParameter(keyBits, count);
        long key = 0;
        for (int i = 0; i < count; i++) {
            key += in.rice(k);
            require(key < 1L << keyBits, "a key is out of range");
            long counter = to - in.bits(stamped ? stampBits(from, to) : 0);
            entries.add(new Entry(key << (Segment.EXACT - keyBits), counter, stamped));
        }
        return entries;
    }

    private static int compactKeyBits(Segment segment) {
        int countBits = Math.max(MIN_COUNT_BITS, bitsToCount(segment.entries().size()));
        return Math.min(segment.keyBits(), PRECISION_BITS + countBits);
    }

    /** Close to the logarithm of the mean gap between keys, where a Rice code is shortest. */
    private static int riceParameter(int keyBits, int count) {
        return Math.max(0, keyBits - bitsToCount(count));
    }

    private static int stampBits(long from, long to) {
        return bitsToCount(to - from);
    }

    /** The fewest bits that tell {@code n} values apart. */
    private static int bitsToCount(long n) {
        return n <= 1 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(n - 1);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private static void require(boolean holds, String fault) throws BadReportException {
        if (!holds) {
            throw new BadReportException(fault);
        }
    }
}
