package dev.freshet.report;

import java.util.List;

/**
 * All that went in one epoch after the counter {@code from}. Without segments it says that the
 * counter still stands there.
 */
public record Report(Kind kind, long epoch, long from, List<Segment> segments) {
    /** No report holds more, and a decoder refuses one that claims to. */
    public static final int MAX_ENTRIES = 65_536;

    public static final int MAX_SEGMENTS = 4_096;

    /** Why a report was issued. Clients treat all kinds alike. */
    public enum Kind {
        /** Closes an interval. */
        IR,
        /** Covers the time since the last IR. */
        UIR,
        /** Covers the time since a stamp that the client named. */
        DELTA
    }

    public Report {
        segments = List.copyOf(segments);
        long reached = from;
        for (Segment segment : segments) {
            if (segment.from() != reached) {
                throw new IllegalArgumentException("a report has a gap after " + reached);
            }
            reached = segment.to();
        }
    }

    public long to() {
        return segments.isEmpty() ? from : segments.get(segments.size() - 1).to();
    }

    /** Where a client stands once it has applied this report. */
    public Stamp stamp() {
        return new Stamp(epoch, to());
    }

    /** Only the segments that are news to a client that has seen all up to {@code counter}. */
    public Report after(long counter) {
        List<Segment> newer =
                segments.stream().filter(segment -> segment.to() > counter).toList();
        return new Report(kind, epoch, newer.isEmpty() ? to() : newer.get(0).from(), newer);
    }

    /** U_all, summed over the segments. */
    public int updated() {
        return segments.stream().mapToInt(segment -> segment.entries().size()).sum();
    }

    /** U_QAU, summed over the segments. */
    public int queried() {
        return segments.stream().mapToInt(Segment::queried).sum();
    }
}
