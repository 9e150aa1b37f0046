package dev.freshet.sim.counters;

import dev.freshet.sim.cell.Shelf;

/** The reports of an older scheme, in which a query waits for the next IR and the server knows no client. */
interface Baseline {
    /** A report, as a client has decoded it. */
    interface Heard {
        /** When it was issued, on the scheme's own clock. */
        long stamp();

        /** Invalidates what it must, for a client whose last report had that stamp. */
        void apply(long lastStamp, Shelf shelf);
    }

    void changed(int page);

    /** The present, on the scheme's own clock. */
    long stamp();

    byte[] encode();

    Heard decode(byte[] report);
}
