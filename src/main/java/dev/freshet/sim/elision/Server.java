package dev.freshet.sim.elision;

import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.sim.Oracle;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Trial;
import java.util.BitSet;
import java.util.List;

/** The origin and the gateway's log, and beside them what a Perfect Server would know. */
final class Server {
    private final Oracle oracle;
    private final ReportLog log;
    private final int[] holders;

    /** The counters at which a page went that some client held. */
    private final BitSet wentWhileHeld = new BitSet();

    Server(int pages, Schedule schedule, Trial trial) {
        oracle = trial.oracle();
        log = new ReportLog(schedule, trial.loop(), trial.dice("epochs")::nextLong);
        holders = new int[pages];
    }

    ReportLog log() {
        return log;
    }

    void update(int page) {
        oracle.update(page);
        Stamp went = log.gone(PageNames.eurl(page));
        wentWhileHeld.set(Math.toIntExact(went.counter()), holders[page] > 0);
    }

    void taken(int page) {
        holders[page]++;
    }

    void released(int page) {
        holders[page]--;
    }

    /** A report as a Perfect Server would send it. */
    Report perfect(Report report) {
        List<Segment> segments = report.segments().stream()
                .map(whole -> new Segment(
                        whole.from(),
                        whole.to(),
                        whole.dropBefore(),
                        whole.keyBits(),
                        whole.entries().stream()
                                .filter(entry -> wentWhileHeld.get((int) entry.counter()))
                                .toList()))
                .toList();
        return new Report(report.kind(), report.epoch(), report.from(), segments);
    }
}
