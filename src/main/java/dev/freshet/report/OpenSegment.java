package dev.freshet.report;

import dev.freshet.report.Segment.Entry;
import dev.freshet.url.Eurl;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A segment that is still being written. Rather than grow past its limit, it turns into "drop all". */
final class OpenSegment {
    private final int maxEntries;
    private final Map<Long, Entry> entries = new HashMap<>();
    private long from;
    private long dropBefore;

    OpenSegment(long from, int maxEntries) {
        this.from = from;
        this.maxEntries = maxEntries;
    }

    void gone(Eurl page, long counter) {
        entries.put(page.bits(), new Entry(page.bits(), counter, false));
        if (entries.size() > maxEntries) {
            allGone(counter);
        }
    }

    void stored(Eurl page) {
        entries.computeIfPresent(page.bits(), (key, entry) -> new Entry(key, entry.counter(), true));
    }

    /** Nothing older matters after this, so the segment reaches back to the epoch's start. */
    void allGone(long counter) {
        entries.clear();
        from = 0;
        dropBefore = counter;
    }

    Segment upTo(long counter) {
        return new Segment(from, counter, dropBefore, Segment.EXACT, List.copyOf(entries.values()));
    }
}
