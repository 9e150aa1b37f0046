package dev.freshet.carousel;

import dev.freshet.broadcast.Answers;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaLog;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Grid;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A held connection's request, and how far it has been served. Only the pusher's thread uses it.
 *
 * <p>Anybody may open one, and each gets ranges of its own. So a range that would hold up the others, or take much
 * room while its socket is full, is not sent. An empty one takes its place, which makes the reader poll.
 */
final class Subscription {
    static final int MAX_BYTES = 32 << 10;

    /** The longest silence, and how a dead connection is found. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    private final AreaLog log;
    private final Area area;
    private final Coding coding;
    private @Nullable Stamp sent;
    private long sentNanos;
    private boolean begun;

    /** Nothing between {@link #sent} and this concerns it. Null while a range is owed. */
    private @Nullable Stamp searched;

    Subscription(AreaLog log, Area area, Answers.Question question) {
        this.log = log;
        this.area = area;
        this.coding = question.coding();
        this.sent = question.seen();
    }

    /** Looks at each change once, however long the socket stays full. */
    boolean isDue(Grid grid, long nanos) {
        Stamp from = searched;
        if (from != null) {
            AreaReport range = log.since(from, area, grid);
            searched = nanos - sentNanos >= HEARTBEAT.toNanos() || isNews(range, from)
                    ? null
                    : range.rest().stamp();
        }
        return searched == null;
    }

    /** The range to send now, encoded. */
    byte[] next(Grid grid, long nanos) {
        boolean tooLong = !begun && log.isLong(sent);
        begun = true;
        sentNanos = nanos;
        if (!tooLong) {
            AreaReport range = log.since(sent, area, grid);
            byte[] message = AreaCodec.encode(range, coding);
            if (message.length <= MAX_BYTES) {
                sent = searched = range.rest().stamp();
                return message;
            }
        }
        return leap();
    }

    /** A reader takes a new epoch up wherever its first report starts, so that has to be at the beginning. */
    private byte[] leap() {
        Stamp now = log.current();
        long from = sent != null && sent.epoch() == now.epoch() ? now.counter() : 0;
        sent = searched = now;
        Report gap = new Report(Report.Kind.DELTA, now.epoch(), from, List.of());
        return AreaCodec.encode(new AreaReport(area, List.of(), gap), coding);
    }

    private static boolean isNews(AreaReport range, Stamp after) {
        Report rest = range.rest();
        return !range.patches().isEmpty()
                || rest.updated() > 0
                || !after.equals(new Stamp(rest.epoch(), rest.from()))
                || rest.segments().stream().anyMatch(segment -> segment.dropBefore() > 0);
    }
}
