package dev.freshet.sim.counters;

import dev.freshet.sim.Parameter;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;
import java.util.List;

/** The parameters: the paper's Table 1 and Figure 6, and Freshet's defaults where it gives none. */
final class Setup {
    static final Parameter CLIENTS = CellSetup.CLIENTS;
    static final Parameter PAGES = CellSetup.PAGES;
    static final Parameter PAGE_BYTES =
            Parameter.whole("page-bytes", 1024, 16, 10_000_000, "Bytes of a page, with its header.");
    static final Parameter HOT_PAGES = Parameter.whole("hot-pages", 50, 1, 1_000_000, "Pages in the hot set.");
    static final Parameter HOT_QUERIES =
            Parameter.real("hot-queries", 0.8, 0, 1, "The share of queries that go to the hot set.");
    static final Parameter HOT_UPDATES =
            Parameter.real("hot-updates", 0.333, 0, 1, "The share of updates that go to the hot set.");
    static final Parameter CACHE = CellSetup.CACHE;
    static final Parameter BANDWIDTH = CellSetup.BANDWIDTH;
    static final Parameter UPDATE_GAP = CellSetup.UPDATE_GAP;
    static final Parameter THINK =
            Parameter.real("think", 50, 0, 1e5, "Mean seconds from an answer to the next query.");
    static final Parameter AWAY = Parameter.real("away", 400, 0, 1e5, "Mean seconds of a disconnection.");
    static final Parameter AWAY_CHANCE =
            Parameter.real("away-chance", 0.1, 0, 1, "The chance that a client disconnects after an answer.");
    static final Parameter THRESHOLD = Parameter.whole(
            "hot-threshold", 10, 0, 10_000, "A changed page is pushed if more clients than this have an entry for it.");
    static final Parameter PUSH_PAGES =
            Parameter.whole("push-pages", 20, 0, 1000, "The most pages that wait to be pushed.");
    static final Parameter PUSH_FIRST = Parameter.whole(
            "push-first", 0, 0, 1, "1 sends pushes straight after the IR, and 0 in turn with the replies.");
    static final Parameter INVALID_FIRST = Parameter.whole(
            "invalid-first", 1, 0, 1, "1 replaces invalid entries first, and 0 the least recently used.");
    static final Parameter LEASE =
            Parameter.real("lease", 7200, 1, 1e6, "Seconds for which a silent client's register is kept.");
    static final Parameter FAILED =
            Parameter.real("failed", 0, 0, 100, "Percent of the clients that fail at the start.");
    static final Parameter WARM_UP = CellSetup.WARM_UP.whenShort(100);
    static final Parameter DURATION = CellSetup.DURATION.whenShort(300);

    static final Parameter MOST_UPDATES = Parameter.real(
            "most-updates", 7000, 1, 1e9, "A run that would have more updates is shortened in proportion.");

    static final List<Parameter> ALL = List.of(
            CLIENTS,
            PAGES,
            PAGE_BYTES,
            HOT_PAGES,
            HOT_QUERIES,
            HOT_UPDATES,
            CACHE,
            BANDWIDTH,
            CellSetup.INTERVAL,
            CellSetup.WINDOW,
            CellSetup.PER_INTERVAL,
            UPDATE_GAP,
            THINK,
            AWAY,
            AWAY_CHANCE,
            THRESHOLD,
            PUSH_PAGES,
            PUSH_FIRST,
            INVALID_FIRST,
            LEASE,
            FAILED,
            WARM_UP,
            DURATION,
            MOST_UPDATES);

    private Setup() {}

    /** The seconds that the warm-up or the measuring takes. Frequent updates settle a cell soon, and cost the most. */
    static double seconds(Values values, Parameter phase) {
        double updates = (values.get(WARM_UP) + values.get(DURATION)) / values.get(UPDATE_GAP);
        return values.get(phase) * Math.min(1, values.get(MOST_UPDATES) / updates);
    }
}
