package dev.freshet.attribution;

import dev.freshet.capture.Observation;
import dev.freshet.footprint.Query;
import org.jspecify.annotations.Nullable;

/** One observation and its circumstances, shared by all the renders that heard it. */
public final class Sighting {
    final Observation observation;
    final InFlight inFlight;

    /** Null for a statement that named a request, or could not be read. */
    final Workload.@Nullable Study study;

    private volatile @Nullable Fingerprint print;

    Sighting(Observation observation, InFlight inFlight, @Nullable Fingerprint print, Workload.@Nullable Study study) {
        this.observation = observation;
        this.inFlight = inFlight;
        this.print = print;
        this.study = study;
    }

    /** Null if the statement could not be read. */
    @Nullable
    Fingerprint print() {
        Query query = observation.query();
        if (print == null && query != null) {
            print = Fingerprint.of(query);
        }
        return print;
    }

    Workload.Pace pace() {
        return study == null ? Workload.Pace.NONE : study.pace();
    }

    long connection() {
        return observation.sender().connection();
    }
}
