package dev.freshet.edge;

import com.google.common.collect.Comparators;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.client.Poll;
import dev.freshet.upstream.Chore;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the upstream's reports: polls give trust, and a held connection brings changes at once. */
final class Follower {
    static final Duration POLL_INTERVAL = Duration.ofSeconds(2);

    private static final Logger log = LoggerFactory.getLogger(Follower.class);

    private final Replica replica;
    private final Upstream upstream;
    private final Chore polling = new Chore("edge-poll", this::poll);
    private final Chore listening = new Chore("edge-listen", this::listen);

    /** Touched by the polling thread alone. */
    private boolean failing;

    Follower(Replica replica, Upstream upstream) {
        this.replica = replica;
        this.upstream = upstream;
    }

    Chore polling() {
        return polling;
    }

    Chore listening() {
        return listening;
    }

    private Duration poll() {
        URI node = upstream.address();
        try {
            Poll poll = replica.ask();
            ReportSource.Issued answer = upstream.poll(node, poll, POLL_INTERVAL);
            replica.polled(poll, answer.report(), answer.age());
        } catch (IOException e) {
            if (!failing && polling.isRunning()) {
                log.warn("No report from {} ({}); hits stop when the last one is 5 s old.", node, e.getMessage());
            }
            failing = true;
            return Chore.RETRY;
        }
        if (failing) {
            log.info("Reports from {} are coming again.", node);
            failing = false;
            listening.wake();
        }
        // By the report's age and not by the clock, or ages would add up along a chain of edges.
        return Comparators.max(Chore.RETRY, POLL_INTERVAL.minus(replica.age()));
    }

    private Duration listen() throws IOException {
        upstream.listen(replica.position(), report -> {
            replica.pushed(report);
            if (replica.distrust() != null) {
                polling.wake();
            }
        });
        polling.wake();
        return Chore.RETRY;
    }
}
