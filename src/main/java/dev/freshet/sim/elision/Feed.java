package dev.freshet.sim.elision;

import dev.freshet.report.Coding;

/** The forms in which a cell's reports go out, side by side. */
enum Feed {
    /** The baseline: a timestamp for every page. */
    PLAIN(Coding.TS),
    ELIDED(Coding.ELIDED),
    COMPACT(Coding.COMPACT),
    /** The baseline of a server that knows every cache, and names only pages that some client held. */
    PERFECT(Coding.TS),
    /** Freshet's held connection: each change at once, and the news of each IR and UIR, as events. */
    STREAM(Coding.COMPACT);

    private final Coding coding;

    Feed(Coding coding) {
        this.coding = coding;
    }

    Coding coding() {
        return coding;
    }

    /** The reading of the bytes that one listener receives in an interval. */
    String bytes() {
        return name() + " bytes";
    }

    /** The reading of the valid copies that one listener drops in an interval. */
    String needlessDrops() {
        return name() + " needless drops";
    }
}
