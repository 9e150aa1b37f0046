package dev.freshet.edge;

import dev.freshet.chore.Chore;
import dev.freshet.client.Poll;
import dev.freshet.core.Ticker;
import dev.freshet.lease.Holdings;
import dev.freshet.lease.Receipt;
import dev.freshet.lease.Renewal;
import dev.freshet.lease.Validity;
import dev.freshet.proxy.Errands;
import dev.freshet.report.Report;
import dev.freshet.upstream.Messages;
import dev.freshet.upstream.Outdated;
import dev.freshet.url.Eurl;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls an upstream and applies its answer. With a secret, the poll also renews the edge's lease and register. */
final class Polls {
    private static final Logger log = LoggerFactory.getLogger(Polls.class);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration AFTER_REFUSAL = Duration.ofSeconds(30);

    private record Refusal(URI node, long nanos) {}

    private final Replica replica;
    private final Upstream upstream;
    private final Channel channel;
    private final Holdings holdings;
    private final Ticker ticker;
    private volatile boolean registered;

    /** Touched by the polling thread alone. */
    private @Nullable Refusal refusal;

    Polls(Replica replica, Upstream upstream, Channel channel, Holdings holdings, Ticker ticker) {
        this.replica = replica;
        this.upstream = upstream;
        this.channel = channel;
        this.holdings = holdings;
        this.ticker = ticker;
    }

    /** Whether the last poll renewed a lease. */
    boolean isRegistered() {
        return registered;
    }

    void poll(URI node) throws IOException {
        boolean refusedLately = refusal != null
                && refusal.node().equals(node)
                && ticker.nanos() - refusal.nanos() < AFTER_REFUSAL.toNanos();
        if (!upstream.hasSecret() || refusedLately || !renew(node)) {
            channel.poll(node, PATIENCE);
        }
    }

    /** Ends a lease early, given {@link Holdings#farewell} from while it ran. Otherwise it lapses by itself. */
    void release(URI node, Renewal farewell) {
        try {
            if (upstream.hasSecret()) {
                upstream.tell(node, Messages.RELEASE, farewell, Chore.RETRY);
            }
        } catch (IOException e) {
            log.debug("The lease at {} is left to lapse", node, e);
        }
    }

    Renewal farewell() {
        return holdings.farewell();
    }

    /** False if the node does not know the secret. */
    private boolean renew(URI node) throws IOException {
        Renewal renewal = holdings.next();
        Receipt receipt = null;
        try {
            Poll poll = replica.ask();
            Errands.Reply reply = upstream.tell(
                    node, Messages.POLL, new Messages.Question(poll.nonce(), poll.since(), renewal), PATIENCE);
            if (reply.status() / 100 == 4) {
                refused(node, "it has another freshet.edge.secret, or none");
                return false;
            }
            Messages.Answer answer = Messages.read(reply.orRefusal().body(), Messages.Answer.class);
            if (!poll.nonce().equals(answer.nonce())) {
                throw new IOException("its answer was not to this poll");
            }
            Report report = Upstream.decode(Base64.getDecoder().decode(answer.report()));
            receipt = answer.receipt();
            if (receipt == null) {
                refused(node, "it has reached freshet.edge.max-edges");
            } else {
                holdings.accepted(renewal, receipt);
                refusal = null;
                revalidate(answer.validity());
            }
            replica.polled(poll, report, Duration.ofNanos(answer.ageNanos()));
            return true;
        } finally {
            registered = receipt != null;
            if (receipt == null) {
                holdings.unanswered(renewal);
            }
        }
    }

    private void revalidate(@Nullable Validity validity) {
        if (validity != null) {
            replica.revalidated(validity.asOf(), page -> {
                Eurl eurl = Outdated.eurlOf(page);
                return holdings.isRegistered(eurl) && validity.vouchesFor(eurl);
            });
        }
    }

    private void refused(URI node, String why) {
        if (refusal == null || !refusal.node().equals(node)) {
            log.warn("{} does not register this edge: {}. Pages stay fresh, but none are pushed.", node, why);
        }
        refusal = new Refusal(node, ticker.nanos());
    }
}
