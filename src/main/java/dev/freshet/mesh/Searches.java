package dev.freshet.mesh;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * One node's part in searches: its own, and those that it hears.
 *
 * <p>Beyond NCIS, a node also offers what it is about to have, so that nodes which miss a page together share one
 * download. No two can wait for each other: a node that is still looking offers only to those that it precedes in
 * {@link Rank}, and one that is downloading never to a node nearer to the copy, through which its download may pass.
 */
public final class Searches {
    private static final int REMEMBERED = 16_384;

    /** Of one want. Each further one follows a search by a node that precedes it. */
    private static final int MAX_ROUNDS = 3;

    /** What to do with a search that has been heard. */
    public sealed interface Reaction {}

    /** Send it on to the neighbours, and relay the first offer. */
    public record Forward(Message.Search search) implements Reaction {}

    public enum Stop implements Reaction {
        OFFER,
        OUT_OF_HOPS,
        DUPLICATE,
        RATE_LIMITED
    }

    private final Predicate<Edition> holds;
    private final int rate;
    private final Ticker ticker;
    private final RandomGenerator random;
    private final Allowance own;
    private final Map<Long, Allowance> bySender = new Latest<>(Seals.MAX_SENDERS);
    private final Map<Long, Integer> hopsSeen = new Latest<>(REMEMBERED);
    private final Map<Edition, Want> wants = new HashMap<>();

    /**
     * Starts with no searches.
     *
     * @param holds asked under this object's lock
     * @param rate the most searches a second that this node starts, and that it takes from any one neighbour
     */
    public Searches(Predicate<Edition> holds, int rate, Ticker ticker, RandomGenerator random) {
        this.holds = holds;
        this.rate = rate;
        this.ticker = ticker;
        this.random = random;
        this.own = new Allowance(rate, ticker);
    }

    /** This node's need of an edition. Close it once the page is held, or will not be. */
    public final class Want implements AutoCloseable {
        private final Edition edition;
        private final Rank rank;
        private final CompletableFuture<Void> ended = new CompletableFuture<>();
        private boolean worthSearching = true;
        private boolean downloading;
        private int rounds;

        private Want(Edition edition, Rank rank) {
            this.edition = edition;
            this.rank = rank;
        }

        public Edition edition() {
            return edition;
        }

        public int bound() {
            return rank.bound();
        }

        /** The next search to send. Once there is none, the node must download the page, and offers it meanwhile. */
        public Optional<Message.Search> nextSearch(Duration patience) {
            synchronized (Searches.this) {
                downloading |= !worthSearching || patience.toMillis() <= 0 || ++rounds > MAX_ROUNDS || !own.take();
                if (downloading) {
                    return Optional.empty();
                }
                worthSearching = false;
                long id = random.nextLong();
                hopsSeen.put(id, HopBound.MAX);
                return Optional.of(new Message.Search(id, edition, rank, rank.bound(), patience, List.of()));
            }
        }

        private boolean offersTo(Rank asker) {
            if (downloading) {
                return rank.bound() <= asker.bound();
            }
            // This node's own search may have reached the asker too early.
            worthSearching |= asker.precedes(rank);
            return rank.precedes(asker);
        }

        @Override
        public void close() {
            synchronized (Searches.this) {
                wants.remove(edition, this);
            }
            ended.complete(null);
        }
    }

    public synchronized Want want(Edition edition, int bound) {
        Want want = new Want(edition, new Rank(bound, random.nextInt()));
        wants.putIfAbsent(edition, want);
        return want;
    }

    /** Completes when this node no longer waits for the edition. */
    public synchronized CompletableFuture<Void> arrivalOf(Edition edition) {
        Want want = wants.get(edition);
        return want == null ? CompletableFuture.completedFuture(null) : want.ended;
    }

    public synchronized Reaction hear(long sender, Message.Search search) {
        if (!bySender.computeIfAbsent(sender, name -> new Allowance(rate, ticker))
                .take()) {
            return Stop.RATE_LIMITED;
        }
        // One that came by a long way first has fewer hops left, and must not cut the search short.
        if (hopsSeen.getOrDefault(search.id(), 0) >= search.hops()) {
            return Stop.DUPLICATE;
        }
        hopsSeen.put(search.id(), search.hops());
        Want want = wants.get(search.edition());
        if (holds.test(search.edition()) || (want != null && want.offersTo(search.rank()))) {
            return Stop.OFFER;
        }
        return search.hops() == 1
                ? Stop.OUT_OF_HOPS
                : new Forward(new Message.Search(
                        search.id(),
                        search.edition(),
                        search.rank(),
                        search.hops() - 1,
                        passedOn(search.patience()),
                        search.covered()));
    }

    /** How long a node may wait for others, so that its own answer is still in time. */
    public static Duration passedOn(Duration patience) {
        return patience.minus(patience.dividedBy(6));
    }
}
