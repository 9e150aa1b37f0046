package dev.freshet.edge;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.Ticker;
import dev.freshet.report.Stamp;
import java.io.IOException;
import java.time.Duration;

/** Brings the edge up to a stamp, by polling if the held connection has not done so already. */
final class CatchUp {
    private static final Duration BETWEEN_POLLS = Duration.ofMillis(100);

    private final Replica replica;
    private final Upstream upstream;
    private final Channel channel;
    private final Ticker ticker;

    CatchUp(Replica replica, Upstream upstream, Channel channel, Ticker ticker) {
        this.replica = replica;
        this.upstream = upstream;
        this.channel = channel;
        this.ticker = ticker;
    }

    /** Returns whether the stamp was reached in time. */
    boolean reach(Stamp stamp, Duration patience) throws IOException {
        long deadline = ticker.nanos() + patience.toNanos();
        for (int polls = 0; !replica.reached(stamp); polls++) {
            if (polls > 0) {
                Uninterruptibles.sleepUninterruptibly(BETWEEN_POLLS);
            }
            Duration left = Duration.ofNanos(deadline - ticker.nanos());
            if (left.toMillis() <= 0) {
                return false;
            }
            channel.poll(upstream.address(), left);
        }
        return true;
    }
}
