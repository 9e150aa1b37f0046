package dev.freshet.attribution;

import dev.freshet.footprint.Footprint;

/** The commits that have been announced so far. No further one is announced while this is being asked. */
@FunctionalInterface
public interface Changes {
    /** Whether one of them may touch a read that began at this time, and yet not have been seen by it. */
    boolean mayHaveMissed(Footprint footprint, long sinceNanos);
}
