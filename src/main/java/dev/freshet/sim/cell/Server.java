package dev.freshet.sim.cell;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Reports;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.upstream.Messages;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A gateway with room for the whole site. As a real one does, it reports a change only of a page that it holds. */
public final class Server {
    private static final long EPOCH = 0x5eed_5eed_5eed_5eedL;

    /** A page as it was read at some moment. */
    public record Copy(int page, int version, Stamp stamp, long readNanos) {}

    /**
     * A report that has been through its coding.
     *
     * @param report what a client decodes
     */
    public record Coded(Report report, int bytes, long issuedNanos) {}

    private final Trial trial;
    private final ReportLog log;
    private final Map<Integer, Stamp> stored = new HashMap<>();
    private final Map<Eurl, Integer> numbers = new HashMap<>();
    private long rounds;

    public Server(Trial trial, Values values) {
        Duration length = Duration.ofNanos(EventLoop.toNanos(values.get(CellSetup.INTERVAL)));
        this.trial = trial;
        this.log = new ReportLog(
                new Schedule(
                        length,
                        values.whole(CellSetup.WINDOW),
                        values.whole(CellSetup.PER_INTERVAL),
                        Report.MAX_ENTRIES),
                trial.loop(),
                () -> EPOCH);
    }

    public void changed(int page) {
        if (stored.remove(page) != null) {
            log.gone(PageNames.eurl(page));
        }
    }

    public Copy read(int page) {
        Stamp stamp = stored.computeIfAbsent(page, missed -> {
            numbers.put(PageNames.eurl(page), page);
            return log.stored(PageNames.eurl(page));
        });
        return new Copy(page, trial.oracle().version(page), stamp, trial.loop().nanos());
    }

    /** The name under which a client asks for a page. */
    public Eurl name(int page) {
        numbers.put(PageNames.eurl(page), page);
        return PageNames.eurl(page);
    }

    /** The number of a page that has been read or named. */
    public int page(Eurl name) {
        return Objects.requireNonNull(numbers.get(name));
    }

    /** A whole IR, or a UIR. */
    public Coded issue(Report.Kind kind, Coding coding) {
        return coded(kind == Report.Kind.IR ? log.ir() : log.uir(), coding);
    }

    /** Closes the interval, and gives what a held connection gets of the IR: its newest segment. */
    public Coded newestOfIr() {
        long before = log.lastIr().to();
        return coded(log.ir().after(before), Coding.COMPACT);
    }

    /** The answer to a poll. */
    public Coded delta(@Nullable Stamp since) {
        return coded(log.since(since), Coding.COMPACT);
    }

    public ReportSource reports() {
        return seen -> new ReportSource.Issued(log.since(seen), Duration.ZERO);
    }

    /** The length of the message that announces these pages; none goes out for none. */
    public int announce(List<Eurl> pages) {
        return pages.isEmpty() ? 0 : Messages.write(new Messages.Round(++rounds, log.current(), pages)).length;
    }

    private Coded coded(Report report, Coding coding) {
        byte[] bytes = ReportCodec.encode(report, coding);
        return new Coded(Reports.decode(bytes), bytes.length, trial.loop().nanos());
    }
}
