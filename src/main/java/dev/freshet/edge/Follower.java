package dev.freshet.edge;

import com.google.common.collect.Comparators;
import dev.freshet.chore.Chore;
import dev.freshet.core.Ticker;
import dev.freshet.lease.HandOff;
import dev.freshet.lease.Renewal;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the upstream's reports: polls give trust, and a held connection brings changes at once. When
 * the upstream fails, it moves to the first fallback that answers.
 */
final class Follower {
    private static final Logger log = LoggerFactory.getLogger(Follower.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(2);

    private final Replica replica;
    private final Upstream upstream;
    private final Channel channel;
    private final Polls polls;
    private final HandOff<URI> handOff;
    private final Ticker ticker;
    private final Chore polling = new Chore("edge-poll", this::poll);
    private final Chore listening = new Chore("edge-listen", this::listen);

    /** Touched by the polling thread alone. */
    private boolean failing;

    Follower(Replica replica, Upstream upstream, Channel channel, Polls polls, HandOff<URI> handOff, Ticker ticker) {
        this.replica = replica;
        this.upstream = upstream;
        this.channel = channel;
        this.polls = polls;
        this.handOff = handOff;
        this.ticker = ticker;
    }

    Chore polling() {
        return polling;
    }

    Chore listening() {
        return listening;
    }

    private Duration poll() throws IOException {
        URI node = upstream.address();
        long askedNanos = ticker.nanos();
        try {
            polls.poll(node);
        } catch (IOException e) {
            if (!failing && polling.isRunning()) {
                log.warn("No report from {} ({}); hits stop when the last one is 5 s old.", node, e.getMessage());
            }
            failing = true;
            moveOn(node, handOff.failed(askedNanos).orElseThrow(() -> e));
        }
        handOff.answered(upstream.address());
        if (failing) {
            log.info("Reports are coming from {}.", upstream.address());
            failing = false;
        }
        listening.wake();
        // By the report's age and not by the clock, or ages would add up along a chain of edges.
        return Comparators.max(Chore.RETRY, POLL_INTERVAL.minus(replica.age()));
    }

    /** Visitors' requests stay where they are unless the other upstream gives a report. */
    private void moveOn(URI from, URI to) throws IOException {
        Renewal farewell = polls.farewell();
        polls.poll(to);
        upstream.moveTo(to);
        polls.release(from, farewell);
    }

    /** After an absence a poll comes first, since only its answer can say which copies are still valid. */
    private Duration listen() throws IOException {
        if (replica.distrust() == null) {
            try {
                channel.listen(() -> {
                    if (replica.distrust() != null) {
                        polling.wake();
                    }
                });
            } catch (Upstream.Refused noRoom) {
                return POLL_INTERVAL;
            }
            polling.wake();
        }
        return Chore.RETRY;
    }
}
