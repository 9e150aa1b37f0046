package dev.freshet.admin;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.broadcast.Broadcaster;
import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.ReportSizes;
import dev.freshet.report.Schedule;
import java.util.List;

/** What the gateway's reports hold and weigh. */
final class ReportViews {
    private static final int MAX_INTERVALS = 180;

    /** The interval that one IR closed, with its U_all and U_QAU. */
    record Interval(long number, int updated, int queried) {}

    record View(
            double intervalSeconds,
            int window,
            int perInterval,
            String stamp,
            int listeners,
            ReportSizes lastIr,
            List<Interval> intervals) {}

    private final ReportLog log;
    private final Broadcaster broadcaster;
    private final Cache<Report, ReportSizes> sizes =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    ReportViews(ReportLog log, Broadcaster broadcaster) {
        this.log = log;
        this.broadcaster = broadcaster;
    }

    View view() {
        Schedule schedule = log.schedule();
        List<ReportLog.Interval> closed = log.intervals();
        return new View(
                schedule.interval().toMillis() / 1e3,
                schedule.window(),
                schedule.reportsPerInterval(),
                log.current().toString(),
                broadcaster.listeners(),
                sizes.get(log.lastIr(), ReportSizes::of),
                closed.stream()
                        .skip(Math.max(0, closed.size() - MAX_INTERVALS))
                        .map(interval -> new Interval(interval.number(), interval.updated(), interval.queried()))
                        .toList());
    }
}
