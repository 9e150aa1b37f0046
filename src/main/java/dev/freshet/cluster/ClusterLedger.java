package dev.freshet.cluster;

import com.google.common.hash.Hashing;
import dev.freshet.cache.CacheManager;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Ledger;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One node's part in reports that all nodes share. It does no I/O.
 *
 * <p><b>Stamps.</b> The topic's one order defines them. A {@link Post.Reset} starts an epoch, and each page
 * in a {@link Post.Drops} raises the counter, so every node's log tells the same story. A node stamps a
 * page with the counter as far as it has read. Whatever it sends later lands further on, so a page always
 * goes at a higher counter than any stamp that it was given. That holds for as long as the page is stored,
 * which is why hits may have a new stamp, even of a new epoch: a node keeps its cache when others come and go.
 *
 * <p><b>Trust.</b> Only the node that stored a page knows its footprint. So a node gives out an epoch's
 * stamps only as a member, and members say how far they have applied the changes. A report is issued only
 * while a fence of this node, younger than {@link CacheManager#FENCE_TRUST}, has been passed by every
 * member. A node that joins later has read past that fence by the time it reads its own joining.
 *
 * <p><b>Failures.</b> A member that dies or is cut off falls silent, which stops everybody's reports in time
 * without anyone having to notice. What is left is only to get going again: whoever has waited too long,
 * missed a record or lost its own feed leaves the epoch and asks for a new one, which voids all copies.
 *
 * <p>One thread tells it what the topic holds, and takes what it has to send.
 */
final class ClusterLedger implements Ledger {
    /** More pages than this between two segments become "drop all". */
    static final int MAX_PAGES = 50_000;

    /** How long the members may take over a fence. */
    static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A node further behind than this would only hold up the others, so it neither joins nor asks. */
    private static final Duration KEEPING_UP = Duration.ofSeconds(1);

    private static final Duration BETWEEN_RESETS = Duration.ofSeconds(1);

    private record Progress(long number, long fences) {}

    /** One of this node's fences, in the epoch's record with a fence of this count. */
    private record Mark(long fences, long sentNanos, long heardNanos) {}

    private record Waiter(long fences, CompletableFuture<Boolean> passed) {}

    /** An epoch that this node has heard from its start, without a gap. */
    private static final class Round {
        final long epoch;
        final Map<Long, Progress> members = new HashMap<>();
        final Deque<Mark> marks = new ArrayDeque<>();
        final Deque<Waiter> waiters = new ArrayDeque<>();
        final Set<Eurl> gone = new LinkedHashSet<>();
        boolean allGone;
        boolean joined;
        long fences;
        Progress told = new Progress(-1, -1);

        Round(long epoch) {
            this.epoch = epoch;
        }
    }

    private final ReportLog log;
    private final Ticker ticker;
    private final LongSupplier random;
    private final long node;

    /** Of an epoch that no report will name, so no client keeps or reaches it. */
    private final Stamp unshared;

    /** Null unless this node is a member. */
    private volatile @Nullable Stamp stamp;

    private @Nullable Round round;
    private boolean wantsReset;
    private long askedNanos;
    private long ownFenceNanos;
    private long sharedFenceNanos;

    ClusterLedger(ReportLog log, Ticker ticker, LongSupplier random) {
        this.log = log;
        this.ticker = ticker;
        this.random = random;
        this.node = random.getAsLong();
        this.unshared = new Stamp(random.getAsLong(), 0);
        long longAgo = ticker.nanos() - CacheManager.FENCE_TRUST.toNanos();
        this.askedNanos = longAgo;
        this.ownFenceNanos = longAgo;
        this.sharedFenceNanos = longAgo;
    }

    /** This node's feed has a gap, so nobody follows the pages that it gave out. */
    @Override
    public synchronized void newEpoch() {
        if (round != null && round.joined) {
            leave();
        }
    }

    @Override
    public Stamp stored(Eurl page) {
        return Objects.requireNonNullElse(stamp, unshared);
    }

    /** Only the topic will tell at which counter the page goes, so the stamp is one that nobody reaches. */
    @Override
    public synchronized Stamp gone(Eurl page) {
        if (round != null && round.joined && !round.allGone) {
            round.gone.add(page);
            if (round.gone.size() > MAX_PAGES) {
                return allGone();
            }
        }
        return unshared;
    }

    @Override
    public synchronized Stamp allGone() {
        if (round != null && round.joined) {
            round.allGone = true;
            round.gone.clear();
        }
        return unshared;
    }

    @Override
    public synchronized Stamp current() {
        return round == null ? unshared : log.current();
    }

    @Override
    public @Nullable Stamp renewal() {
        return stamp;
    }

    @Override
    public synchronized CompletableFuture<Boolean> settled() {
        if (round == null) {
            return CompletableFuture.completedFuture(false);
        }
        if (round.waiters.isEmpty() || round.waiters.getLast().fences() < round.fences) {
            round.waiters.add(new Waiter(round.fences, new CompletableFuture<>()));
        }
        CompletableFuture<Boolean> passed = round.waiters.getLast().passed().copy();
        settle(round);
        return passed;
    }

    @Override
    public synchronized @Nullable Reason obstacle() {
        if (round == null) {
            return ClusterReason.REGROUPING;
        }
        return ticker.nanos() - sharedFenceNanos < CacheManager.FENCE_TRUST.toNanos() ? null : ClusterReason.NODE_LATE;
    }

    /** The offset goes into the epoch's number, so that a record which Kafka repeats starts another epoch. */
    synchronized void heard(Post.Reset reset, long offset) {
        long epoch = Hashing.farmHashFingerprint64()
                .newHasher()
                .putLong(reset.nonce())
                .putLong(offset)
                .hash()
                .asLong();
        Round ended = round;
        round = new Round(epoch);
        stamp = null;
        wantsReset = false;
        sharedFenceNanos = ownFenceNanos;
        log.newEpoch(epoch);
        if (ended != null) {
            ended.waiters.forEach(waiter -> waiter.passed().complete(true));
        }
    }

    synchronized void heard(Post.Drops drops) {
        if (round == null || drops.epoch() != round.epoch) {
            return;
        }
        Progress before = round.members.put(drops.node(), new Progress(drops.number(), drops.fences()));
        if (drops.number() != (before == null ? 0 : before.number() + 1)) {
            leave();
            return;
        }
        if (drops.all()) {
            log.allGone();
        }
        for (Eurl page : drops.pages()) {
            log.gone(page);
            // Any node may have stored it again, so its own counter must not be elided.
            log.stored(page);
        }
        stamp = round.members.containsKey(node) ? log.current() : null;
        settle(round);
    }

    /** A record with anybody's fence is about to be applied. It will have been before {@link #outgoing} is called. */
    synchronized void heardFence() {
        if (round != null) {
            round.fences++;
        }
    }

    /** One of this node's own fences has come back, in the record that is being applied. */
    synchronized void fenced(long sentNanos) {
        long now = ticker.nanos();
        ownFenceNanos = sentNanos;
        // This fence follows all that the members sent before it left, however slowly this node reads.
        if (round != null
                && !round.marks.isEmpty()
                && sentNanos - round.marks.getFirst().heardNanos() > PATIENCE.toNanos()) {
            leave();
        }
        boolean keepingUp = now - sentNanos < KEEPING_UP.toNanos();
        if (round == null) {
            wantsReset |= keepingUp && now - askedNanos > BETWEEN_RESETS.toNanos();
        } else {
            round.joined |= keepingUp;
            round.marks.add(new Mark(round.fences, sentNanos, now));
            settle(round);
        }
    }

    /** Gives up the epoch, as after a missed record. A member asks for a new one, so that nobody waits for it. */
    synchronized void leave() {
        Round left = round;
        round = null;
        stamp = null;
        if (left != null) {
            wantsReset |= left.joined;
            left.waiters.forEach(waiter -> waiter.passed().complete(false));
        }
    }

    /** What this node has to say now. Should it never arrive, the others notice. */
    synchronized Optional<Post> outgoing() {
        if (wantsReset) {
            wantsReset = false;
            askedNanos = ticker.nanos();
            return Optional.of(new Post.Reset(random.getAsLong()));
        }
        if (round == null
                || !round.joined
                || (round.told.fences() == round.fences && round.gone.isEmpty() && !round.allGone)) {
            return Optional.empty();
        }
        round.told = new Progress(round.told.number() + 1, round.fences);
        Post drops = new Post.Drops(
                round.epoch, node, round.told.number(), round.fences, round.allGone, List.copyOf(round.gone));
        round.gone.clear();
        round.allGone = false;
        return Optional.of(drops);
    }

    private void settle(Round current) {
        long passed = current.members.values().stream()
                .mapToLong(Progress::fences)
                .min()
                .orElse(current.fences);
        while (!current.marks.isEmpty() && current.marks.getFirst().fences() <= passed) {
            sharedFenceNanos = current.marks.removeFirst().sentNanos();
        }
        while (!current.waiters.isEmpty() && current.waiters.getFirst().fences() <= passed) {
            current.waiters.removeFirst().passed().complete(true);
        }
    }
}
