package dev.freshet.sim.elision;

import static dev.freshet.sim.Parameter.real;
import static dev.freshet.sim.Parameter.whole;

import dev.freshet.core.SetupException;
import dev.freshet.report.Report;
import dev.freshet.report.Schedule;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Values;
import java.time.Duration;
import java.util.List;

/** The paper's parameters, from its Tables 1 and 2, and the site that they describe. */
record Workload(int pages, int hotPages, double hotChance) {
    static final Parameter PAGES = whole("pages", 100_000, 10, 10_000_000, "Pages on the site.");
    static final Parameter CLIENTS =
            whole("clients", 20, 1, 10_000, "Clients; added to the numbers that the figures show.");
    static final Parameter QUERY_RATE = real("query-rate", 1, 0.001, 100, "Queries a second from each client.");
    static final Parameter UPDATE_RATE = real("update-rate", 2, 0.001, 1_000, "Updates a second at the server.");
    static final Parameter HOT_SHARE = real(
            "hot-share", 0.1, 0, 1, "The share of pages that are hot: 0.1 in the paper's Table 1, 0.9 in Table 2.");
    static final Parameter HOT_CHANCE =
            real("hot-chance", 0.9, 0, 1, "The share of queries and updates that go to hot pages.");
    static final Parameter INTERVAL = real("interval", 20, 0.1, 3_600, "L, the seconds between IRs.");
    static final Parameter WINDOW = whole("window", 10, 1, 1_000, "w, the intervals that an IR covers.");
    static final Parameter PER_INTERVAL =
            whole("per-interval", 5, 1, 100, "Reports in each interval under UIR, one of them the IR.");
    static final Parameter CACHE_SIZE = whole("cache-size", 3_000, 1, 100_000, "Pages that a client can hold.")
            .whenShort(300);
    static final Parameter FILTER_CLIENTS = whole(
                    "filter-clients", 60, 1, 10_000, "Clients in the Bloom filter's experiment.")
            .whenShort(10);
    static final Parameter PAGE_BYTES = whole("page-bytes", 5_000, 1, 10_000_000, "Bytes in a page.");
    static final Parameter DOWNLINK = real("downlink-bytes", 100_000, 1, 1e10, "Bytes a second that a radio receives.");
    static final Parameter RECEIVE_POWER =
            real("receive-watts", 1, 0.001, 100, "Watts that a radio draws while it receives.");
    static final Parameter DURATION = real(
                    "duration", 600, 1, 1e7, "Seconds over which energy is measured, after a window's warm-up.")
            .whenShort(60);
    static final Parameter COUNTING = real(
                    "counting", 4_000, 1, 1e7, "Seconds over which U_QAU and false hits are counted.")
            .whenShort(200);

    static final List<Parameter> PARAMETERS = List.of(
            PAGES,
            CLIENTS,
            QUERY_RATE,
            UPDATE_RATE,
            HOT_SHARE,
            HOT_CHANCE,
            INTERVAL,
            WINDOW,
            PER_INTERVAL,
            CACHE_SIZE,
            FILTER_CLIENTS,
            PAGE_BYTES,
            DOWNLINK,
            RECEIVE_POWER,
            DURATION,
            COUNTING);

    /** A small site may have fewer pages than a cache has room, so filling one ends after so many draws a place. */
    static final int FILLING_DRAWS = 3;

    static Workload of(Values values) {
        int pages = values.whole(PAGES);
        return new Workload(pages, (int) Math.round(pages * values.get(HOT_SHARE)), values.get(HOT_CHANCE));
    }

    static Schedule schedule(Values values, int perInterval) {
        Duration interval = Duration.ofNanos(EventLoop.toNanos(values.get(INTERVAL)));
        return new Schedule(interval, values.whole(WINDOW), perInterval, Report.MAX_ENTRIES);
    }

    /** Refuses a measurement in which no interval would close, or of reports too full to name their pages. */
    static void check(Values values, Parameter length) {
        if (values.get(length) < values.get(INTERVAL)) {
            throw new SetupException(
                    "Set --003." + length.name() + " to at least --003.interval, so that a report is measured.");
        }
        if (entriesPerIr(values) > 0.9 * Report.MAX_ENTRIES) {
            throw new SetupException(
                    "A report holds 65,536 pages, and these would come near that; lower --003.update-rate, --003.interval or --003.window.");
        }
    }

    static double entriesPerIr(Values values) {
        return values.get(UPDATE_RATE) * values.get(INTERVAL) * values.get(WINDOW);
    }

    int draw(Dice dice) {
        return dice.hotOrCold(pages, hotPages, hotChance);
    }
}
