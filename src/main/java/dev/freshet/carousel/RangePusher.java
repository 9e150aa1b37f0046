package dev.freshet.carousel;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.broadcast.Pushes;
import dev.freshet.core.Ticker;
import dev.freshet.geo.Grid;
import java.time.Duration;

/** Sends each held connection its range, but only when something went that concerns it. */
final class RangePusher {
    /** Bounds the pushes at 50 a second. */
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final Surveyor surveyor;
    private final Audience<Subscription> audience;
    private final Ticker ticker;

    RangePusher(Surveyor surveyor, Audience<Subscription> audience, Ticker ticker) {
        this.surveyor = surveyor;
        this.audience = audience;
        this.ticker = ticker;
    }

    Duration push() {
        Grid grid = surveyor.plan().grid();
        for (Audience<Subscription>.Seat seat : audience.seats()) {
            if (seat.wish.isDue(grid, ticker.nanos())) {
                var unused = seat.offer(() -> Pushes.event(seat.wish.next(grid, ticker.nanos())));
            }
        }
        Uninterruptibles.sleepUninterruptibly(PAUSE);
        return Duration.ofSeconds(1);
    }
}
