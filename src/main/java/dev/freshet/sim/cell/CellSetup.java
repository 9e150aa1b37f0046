package dev.freshet.sim.cell;

import dev.freshet.sim.Parameter;

/** The parameters that all cells have, with the values of Cao's Table 1. */
public final class CellSetup {
    public static final Parameter CLIENTS = Parameter.whole("clients", 100, 1, 10_000, "Clients in the cell.");
    public static final Parameter PAGES = Parameter.whole("pages", 1000, 2, 1_000_000, "Pages in the database.");
    public static final Parameter CACHE = Parameter.whole("cache-pages", 100, 1, 4096, "Pages that a client can keep.");
    public static final Parameter BANDWIDTH =
            Parameter.real("bandwidth", 10_000, 100, 1e9, "Bits a second on the downlink.");
    public static final Parameter INTERVAL = Parameter.real("interval", 20, 0.1, 3600, "L: seconds between IRs.");
    public static final Parameter WINDOW = Parameter.whole("window", 10, 1, 1000, "w: intervals that an IR covers.");
    public static final Parameter PER_INTERVAL =
            Parameter.whole("per-interval", 5, 1, 100, "m: reports in an interval, the IR included.");
    public static final Parameter UPDATE_GAP =
            Parameter.real("update-gap", 100, 0.001, 1e6, "Mean seconds between updates.");
    public static final Parameter WARM_UP =
            Parameter.real("warm-up", 15_000, 0, 1e6, "Seconds before measuring starts.");
    public static final Parameter DURATION = Parameter.real("duration", 5000, 1, 1e6, "Seconds measured.");

    private CellSetup() {}
}
