package dev.freshet.sim.elision;

import dev.freshet.report.Coding;
import dev.freshet.report.Report;

/** The forms in which a cell's reports go out, side by side. */
enum Scheme {
    /** The baseline: a timestamp for every page. */
    TS("TS", false, Coding.TS),
    UIR("UIR", true, Coding.TS),
    /** The baseline of a server that knows every cache, and names only pages that some client held. */
    PERFECT("Perfect Server", false, Coding.TS),
    TS_ELIDED("TS, elided", false, Coding.ELIDED),
    UIR_ELIDED("UIR, elided", true, Coding.ELIDED),
    TS_COMPACT("TS, compact", false, Coding.COMPACT),
    UIR_COMPACT("UIR, compact", true, Coding.COMPACT),
    /** What Freshet sends a listener: each change at once, and the news of each IR and UIR, as events. */
    STREAM("Held connection", true, Coding.COMPACT);

    private final String label;
    private final boolean hasUirs;
    private final Coding coding;

    Scheme(String label, boolean hasUirs, Coding coding) {
        this.label = label;
        this.hasUirs = hasUirs;
        this.coding = coding;
    }

    String label() {
        return label;
    }

    boolean hears(Report.Kind kind) {
        return switch (kind) {
            case IR -> true;
            case UIR -> hasUirs;
            case DELTA -> this == STREAM;
        };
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
