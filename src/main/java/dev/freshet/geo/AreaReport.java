package dev.freshet.geo;

import dev.freshet.report.Report;
import dev.freshet.url.Eurl;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reader's range: all that went in an area, and all that went without a place. It says nothing of other places.
 *
 * @param patches the finest filters, for the cells in which something went
 * @param rest the pages without a place. Its epoch, its counters and its "drop all" hold for the whole.
 */
public record AreaReport(Area area, List<Patch> patches, Report rest) {
    /**
     * One cell's filter. It brings its borders along, so the reader needs no grid.
     *
     * @param last the highest counter at which one of its pages went
     */
    public record Patch(Area cell, long last, Filter filter) {
        /** Whether a copy that was good at {@code counter} may be stale. */
        public boolean suspects(Eurl page, Place place, long counter) {
            return counter < last && cell.contains(place) && filter.mightHold(page);
        }
    }

    public AreaReport {
        patches = List.copyOf(patches);
    }

    /**
     * Whether a copy that was good at {@code counter} may have gone without {@link #rest} saying so.
     *
     * @param place null if it is unknown, which counts as outside the area
     */
    public boolean suspects(Eurl page, @Nullable Place place, long counter) {
        return (place != null && area.contains(place))
                ? patches.stream().anyMatch(patch -> patch.suspects(page, place, counter))
                : leavesOut(counter);
    }

    /** Whether a page outside the area may have gone in this range, after {@code counter}. */
    boolean leavesOut(long counter) {
        return Math.max(counter, rest.from()) < rest.to();
    }
}
