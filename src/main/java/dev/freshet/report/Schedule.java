package dev.freshet.report;

import dev.freshet.core.SetupException;
import java.time.Duration;

/**
 * When reports go out, and how much they hold.
 *
 * @param interval L, the time between IRs
 * @param window w, the intervals that an IR covers
 * @param reportsPerInterval m: one IR and m - 1 UIRs
 * @param maxEntries above this many pages, the older part of a report becomes "drop all"
 */
public record Schedule(Duration interval, int window, int reportsPerInterval, int maxEntries) {
    public static final Schedule DEFAULT = new Schedule(Duration.ofSeconds(20), 10, 5, Report.MAX_ENTRIES);

    private static final int MAX_WINDOW = 1_000;
    private static final int MAX_REPORTS_PER_INTERVAL = 100;

    public Schedule {
        if (interval.compareTo(Duration.ofMillis(100)) < 0 || interval.compareTo(Duration.ofHours(1)) > 0) {
            throw new SetupException("Set freshet.reports.interval to between 100ms and 1h.");
        }
        requireUpTo("window", window, MAX_WINDOW);
        requireUpTo("per-interval", reportsPerInterval, MAX_REPORTS_PER_INTERVAL);
        requireUpTo("max-entries", maxEntries, Report.MAX_ENTRIES);
    }

    /** The time between one report and the next, of either kind. */
    public Duration step() {
        return interval.dividedBy(reportsPerInterval);
    }

    /** How long a client may stay away and still keep its copies. */
    public Duration span() {
        return interval.multipliedBy(window);
    }

    private static void requireUpTo(String setting, int value, int limit) {
        if (value < 1 || value > limit) {
            throw new SetupException("Set freshet.reports." + setting + " to between 1 and " + limit + ".");
        }
    }
}
