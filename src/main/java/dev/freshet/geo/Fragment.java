package dev.freshet.geo;

import dev.freshet.report.Stamp;
import java.util.stream.IntStream;

/**
 * The filters of consecutive slots of a cycle, few enough for one datagram.
 *
 * @param plan the {@link Plan#id}
 * @param from the filters hold the pages that went above this counter
 * @param to and up to this stamp
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Fragment(int plan, long from, Stamp to, int firstSlot, byte[] filters) {
    public static final int MAX_FILTER_BYTES = 1_120;

    /** The slots that it holds; none unless it is of this plan, and holds whole filters. */
    public IntStream slots(Plan known) {
        if (plan != known.id() || firstSlot < 0 || firstSlot >= known.layout().slots()) {
            return IntStream.empty();
        }
        int end = known.offset(firstSlot) + filters.length;
        return end <= known.length() && known.offset(known.slotFrom(end)) == end
                ? IntStream.range(firstSlot, known.slotFrom(end))
                : IntStream.empty();
    }

    /** Whether a reader of an area needs it. */
    public boolean concerns(Plan known, Area area) {
        return slots(known).anyMatch(slot -> known.areaOf(slot).overlaps(area));
    }

    public Filter filter(Plan known, int slot) {
        return known.filter(filters, firstSlot, slot);
    }
}
