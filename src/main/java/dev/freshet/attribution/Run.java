package dev.freshet.attribution;

import dev.freshet.attribution.Flight.Tie;
import dev.freshet.capture.Observation;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Footprint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One statement that a render heard, and what it would mean for the page. */
public record Run(Flight.Heard heard, Analysis analysis) {
    public Observation observation() {
        return heard.sighting().observation;
    }

    /** Null if the statement cannot be tracked. */
    public @Nullable Footprint footprint() {
        return analysis instanceof Analysis.Tracked tracked ? tracked.footprint() : null;
    }

    Sighting sighting() {
        return heard.sighting();
    }

    Tie tie() {
        return heard.tie();
    }

    /** Whether it could have been any statement at all. */
    boolean isOpaque() {
        return observation().query() == null;
    }

    Fingerprint print() {
        return Objects.requireNonNull(sighting().print());
    }

    public boolean readsTable() {
        Footprint footprint = footprint();
        return footprint != null && !footprint.reads().isEmpty();
    }

    /** Whether it kept a poller's beat. A loose one will not do for a plain read, which visitors' traffic often mimics. */
    boolean isPaced() {
        Workload.Pace pace = sighting().pace();
        return pace != Workload.Pace.NONE && (pace != Workload.Pace.LOOSE || spoils());
    }

    /** Whether a page that ran it is not cached, or hardly. */
    boolean spoils() {
        Footprint footprint = footprint();
        return footprint == null || footprint.readsClock();
    }
}
