package dev.freshet.edge;

import com.google.common.util.concurrent.RateLimiter;
import dev.freshet.chore.Chore;
import dev.freshet.config.PrefetchProperties;
import dev.freshet.core.Ticker;
import dev.freshet.prefetch.Demand;
import dev.freshet.report.Stamp;
import dev.freshet.upstream.Messages;
import dev.freshet.upstream.Refiller;
import dev.freshet.url.Eurl;
import dev.freshet.web.Refills;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Fetches invalid entries before a reader does: those that the upstream lists, and those that the policy marks. */
final class Prefetcher {
    private static final Duration REST = Duration.ofSeconds(1);

    private final PrefetchProperties settings;
    private final Demand<Refills.Name> demand;
    private final Marks marks;
    private final Replica replica;
    private final Upstream upstream;
    private final Polls polls;
    private final CatchUp catchUp;
    private final Refiller refiller;
    private final RateLimiter rate;

    /** Touched by the thread that takes pushes alone. */
    private long lastRound;

    Prefetcher(
            PrefetchProperties settings,
            Demand<Refills.Name> demand,
            Replica replica,
            Upstream upstream,
            Polls polls,
            CatchUp catchUp,
            Refiller refiller,
            Ticker ticker) {
        this.settings = settings;
        this.demand = demand;
        this.marks = new Marks(demand, settings, ticker);
        this.replica = replica;
        this.upstream = upstream;
        this.polls = polls;
        this.catchUp = catchUp;
        this.refiller = refiller;
        this.rate = RateLimiter.create(settings.rate());
    }

    /** Asks for the marked pages: at once, or for the upstream's next broadcast list. */
    Duration prefetch() throws IOException {
        List<Map.Entry<Refills.Name, Eurl>> chosen =
                marks.chosen().entrySet().stream().limit(settings.rate()).toList();
        if (chosen.isEmpty()) {
            return REST;
        }
        if (settings.priority() || !polls.isRegistered()) {
            Refiller.letChangesSettle();
            chosen.forEach(page -> fetch(page.getKey()));
        } else {
            var wants =
                    new Messages.Wants(chosen.stream().map(Map.Entry::getValue).toList());
            upstream.tell(upstream.address(), Messages.REQUEST, wants, REST).orRefusal();
        }
        return REST;
    }

    /** Waits for the next broadcast list, and downloads only the pages on it that are wanted here. */
    Duration takePushes() throws IOException {
        if (!polls.isRegistered()) {
            return Chore.RETRY;
        }
        Messages.Round round = upstream.awaitRound(lastRound);
        lastRound = round.number();
        Stamp asOf = round.asOf();
        if (round.pages().isEmpty() || asOf == null || !catchUp.reach(asOf, REST)) {
            return Chore.RETRY;
        }
        Set<Eurl> listed = Set.copyOf(round.pages());
        marks.welcome().forEach((name, eurl) -> {
            if (listed.contains(eurl)) {
                fetch(name);
            }
        });
        return Duration.ZERO;
    }

    private void fetch(Refills.Name name) {
        if (!Thread.currentThread().isInterrupted() && replica.suspended() == null && demand.claim(name)) {
            rate.acquire();
            refiller.refill(name);
        }
    }
}
