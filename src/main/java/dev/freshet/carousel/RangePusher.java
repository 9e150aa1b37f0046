package dev.freshet.carousel;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.broadcast.Answers;
import dev.freshet.broadcast.Pushes;
import dev.freshet.core.Ticker;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaLog;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Grid;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Sends each held connection its range, but only when something went that concerns it. */
final class RangePusher {
    /** The longest silence, and how a dead connection is found. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    /** Bounds the pushes at 50 a second. */
    private static final Duration PAUSE = Duration.ofMillis(20);

    /** A connection's request, and how far it has been served. Only the pusher's thread changes it. */
    static final class Wish {
        private final Area area;
        private final Coding coding;
        private @Nullable Stamp sent;
        private long sentNanos;

        /** Nothing between {@link #sent} and this concerns it. Null before the first range. */
        private @Nullable Stamp searched;

        Wish(Area area, Answers.Question question) {
            this.area = area;
            this.coding = question.coding();
            this.sent = question.seen();
        }
    }

    private final AreaLog log;
    private final Surveyor surveyor;
    private final Audience<Wish> audience;
    private final Ticker ticker;

    RangePusher(AreaLog log, Surveyor surveyor, Audience<Wish> audience, Ticker ticker) {
        this.log = log;
        this.surveyor = surveyor;
        this.audience = audience;
        this.ticker = ticker;
    }

    Duration push() {
        Grid grid = surveyor.plan().grid();
        for (Audience<Wish>.Seat seat : audience.seats()) {
            Wish wish = seat.wish;
            if (ticker.nanos() - wish.sentNanos >= HEARTBEAT.toNanos() || hasNews(wish, grid)) {
                var unused = seat.offer(() -> next(wish, grid));
            }
        }
        Uninterruptibles.sleepUninterruptibly(PAUSE);
        return Duration.ofSeconds(1);
    }

    private boolean hasNews(Wish wish, Grid grid) {
        Stamp searched = wish.searched;
        if (searched == null) {
            return true;
        }
        AreaReport news = log.since(searched, wish.area, grid);
        Report rest = news.rest();
        if (!news.patches().isEmpty()
                || rest.updated() > 0
                || !searched.equals(new Stamp(rest.epoch(), rest.from()))
                || rest.segments().stream().anyMatch(segment -> segment.dropBefore() > 0)) {
            return true;
        }
        wish.searched = rest.stamp();
        return false;
    }

    private byte[] next(Wish wish, Grid grid) {
        AreaReport range = log.since(wish.sent, wish.area, grid);
        wish.sent = range.rest().stamp();
        wish.searched = wish.sent;
        wish.sentNanos = ticker.nanos();
        return Pushes.event(AreaCodec.encode(range, wish.coding));
    }
}
