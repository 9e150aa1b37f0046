package dev.freshet.report;

import dev.freshet.core.Ticker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An edge's record of the reports that it has applied, from which it answers its own clients under the
 * gateway's stamps. Add a report only after the edge's own copies have been dropped by it.
 */
public final class RelayLog {
    private record Reached(long counter, long nanos) {}

    private final Schedule schedule;
    private final Ticker ticker;
    private final Deque<Reached> progress = new ArrayDeque<>();
    private @Nullable Window window;

    public RelayLog(Schedule schedule, Ticker ticker) {
        this.schedule = schedule;
        this.ticker = ticker;
    }

    /** Takes in a report. After a gap or a change of epoch the record starts afresh from it. */
    public synchronized void add(Report report) {
        Window known = window;
        if (known == null
                || known.end().epoch() != report.epoch()
                || known.end().counter() < report.from()) {
            known = new Window(new Stamp(report.epoch(), report.from()), schedule.maxEntries());
            window = known;
            progress.clear();
        }
        report.segments().forEach(known::add);
        long now = ticker.nanos();
        if (progress.isEmpty()
                || now - progress.getLast().nanos() >= schedule.step().toNanos()) {
            progress.addLast(new Reached(known.end().counter(), now));
        }
        while (now - progress.getFirst().nanos() > schedule.span().toNanos()) {
            known.forgetUpTo(progress.removeFirst().counter());
        }
    }

    /** As {@link ReportLog#since}; empty before the first report. */
    public synchronized Optional<Report> since(@Nullable Stamp seen) {
        return Optional.ofNullable(window).map(known -> known.since(Report.Kind.DELTA, seen));
    }
}
