package dev.freshet.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An unbroken, bounded run of segments that ends at the present. Not thread-safe. */
final class Window {
    private final long epoch;
    private final int maxEntries;
    private final Deque<Segment> segments = new ArrayDeque<>();
    private long to;
    private int entries;

    Window(Stamp start, int maxEntries) {
        this.epoch = start.epoch();
        this.to = start.counter();
        this.maxEntries = maxEntries;
    }

    Stamp end() {
        return new Stamp(epoch, to);
    }

    int size() {
        return segments.size();
    }

    /** Adds a segment that starts at or before the end. It replaces the finer segments that it covers. */
    void add(Segment segment) {
        if (segment.to() < to) {
            return;
        }
        while (!segments.isEmpty() && segments.getLast().from() >= segment.from()) {
            entries -= segments.removeLast().entries().size();
        }
        long start = segments.isEmpty() ? segment.from() : segments.getLast().to();
        if (start < segment.to()) {
            Segment rest = start == segment.from() ? segment : segment.after(start);
            segments.addLast(rest);
            entries += rest.entries().size();
        }
        to = segment.to();
        shrink();
    }

    void forgetUpTo(long counter) {
        while (!segments.isEmpty() && segments.getFirst().to() <= counter) {
            entries -= segments.removeFirst().entries().size();
        }
    }

    /** The segments that a client lacks; all of them if its stamp is absent or of another epoch. */
    Report since(Report.Kind kind, @Nullable Stamp seen) {
        long known = seen != null && seen.epoch() == epoch ? seen.counter() : 0;
        Deque<Segment> newer = new ArrayDeque<>();
        for (Iterator<Segment> back = segments.descendingIterator(); back.hasNext(); ) {
            Segment segment = back.next();
            if (segment.to() <= known) {
                break;
            }
            newer.addFirst(segment);
        }
        return new Report(kind, epoch, newer.isEmpty() ? to : newer.getFirst().from(), List.copyOf(newer));
    }

    /** Trades the oldest segments for one "drop all", which clients that had seen them pass over. */
    private void shrink() {
        long dropBefore = 0;
        while (entries > maxEntries || segments.size() >= Report.MAX_SEGMENTS) {
            dropBefore = segments.getFirst().to();
            forgetUpTo(dropBefore);
        }
        if (dropBefore > 0) {
            segments.addFirst(Segment.dropAll(dropBefore));
        }
    }
}
