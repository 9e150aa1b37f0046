package dev.freshet.edge;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.client.Poll;
import dev.freshet.core.Headers;
import dev.freshet.core.Ticker;
import dev.freshet.http.StoredHeaders;
import dev.freshet.report.Stamp;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the answer to a write until this edge's hits show it, or else stops the hits. */
final class OwnWrites {
    private static final Logger log = LoggerFactory.getLogger(OwnWrites.class);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration BETWEEN_POLLS = Duration.ofMillis(100);

    private final Replica replica;
    private final Upstream upstream;
    private final Ticker ticker;

    OwnWrites(Replica replica, Upstream upstream, Ticker ticker) {
        this.replica = replica;
        this.upstream = upstream;
        this.ticker = ticker;
    }

    /** Returns the stamp that an edge further out must reach; without one, it voids its copies too. */
    Optional<Stamp> await(Headers response) {
        long deadline = ticker.nanos() + PATIENCE.toNanos();
        Optional<Stamp> stamp =
                Optional.ofNullable(response.first(StoredHeaders.STAMP)).flatMap(Stamp::parse);
        try {
            // A streamed answer was stamped before its end, and one that broke off may have no stamp at all.
            if (stamp.isEmpty() || !response.has("Content-Length")) {
                stamp = Optional.of(upstream.fence(PATIENCE));
            }
            if (reach(stamp.get(), deadline)) {
                return stamp;
            }
        } catch (IOException e) {
            log.debug("A write could not be confirmed", e);
        }
        replica.doubt();
        return Optional.empty();
    }

    private boolean reach(Stamp stamp, long deadline) throws IOException {
        for (int polls = 0; !replica.reached(stamp); polls++) {
            if (polls > 0) {
                Uninterruptibles.sleepUninterruptibly(BETWEEN_POLLS);
            }
            Duration left = Duration.ofNanos(deadline - ticker.nanos());
            if (left.toMillis() <= 0) {
                return false;
            }
            Poll poll = replica.ask();
            ReportSource.Issued answer = upstream.poll(upstream.address(), poll, left);
            replica.polled(poll, answer.report(), answer.age());
        }
        return true;
    }
}
