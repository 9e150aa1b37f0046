package dev.freshet.attribution;

import dev.freshet.capture.Sender;
import dev.freshet.core.Ticker;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a render without pollers, for a route whose pages are too slow ever to fall between two polls. For one period
 * the render waits, while each poller that comes to rest is kept waiting for its last answer. Then the page is made. If
 * it runs the same statement itself, or needs the answer that is held back, it hears that as always.
 */
public final class Trials {
    /** No answer is held for longer. */
    static final Duration LONGEST = Duration.ofSeconds(5);

    /** No visitor waits longer for the pollers to come to rest. */
    static final Duration LONGEST_LEAD = Duration.ofSeconds(2);

    /** Between two trials, there is this long at least, and ten times as long as the first took. */
    static final Duration LEAST_REST = Duration.ofSeconds(3);

    /** A route whose trials bring nothing waits four times as long after each, up to this. */
    static final Duration LONGEST_BACK_OFF = Duration.ofHours(1);

    private static final int MAX_ROUTES = 1_000;
    private static final long SLACK_NANOS = Duration.ofMillis(100).toNanos();

    /** One trial. Wait for {@link #lead}, render the page, and close it. */
    public final class Trial implements AutoCloseable {
        private final Set<Long> statements;
        private final Set<Long> connections = new HashSet<>();
        private final CompletableFuture<Boolean> over = new CompletableFuture<>();
        private final long startNanos = ticker.nanos();
        private final long leadNanos;
        private final long limitNanos;
        private volatile boolean holding;

        private Trial(Wish wish) {
            this.statements = wish.statements;
            this.leadNanos = wish.leadNanos;
            this.limitNanos = Math.min(LONGEST.toNanos(), wish.leadNanos + 2 * wish.renderNanos + SLACK_NANOS);
        }

        public Duration lead() {
            return Duration.ofNanos(leadNanos);
        }

        @Override
        public void close() {
            finish(this);
        }
    }

    /** What a route wants tried. */
    private static final class Wish {
        Set<Long> statements = Set.of();
        long leadNanos;
        long renderNanos;
        long backOffNanos = LEAST_REST.toNanos();
        long notBeforeNanos;

        Wish(long now) {
            notBeforeNanos = now;
        }
    }

    private final Ticker ticker;
    private final Workload workload;
    private final Map<Route, Wish> wishes = new Lru<>(MAX_ROUTES);
    private volatile @Nullable Trial current;
    private long notBeforeNanos;
    private long count;

    Trials(Ticker ticker, Workload workload) {
        this.ticker = ticker;
        this.workload = workload;
        this.notBeforeNanos = ticker.nanos();
    }

    /** How many there have been. */
    public synchronized long count() {
        return count;
    }

    /** Starts one for a fill that is about to begin, if its route wants one and it is time. */
    public synchronized @Nullable Trial open(Resource resource) {
        Wish wish = wishes.isEmpty() ? null : wishes.get(resource.route());
        long now = ticker.nanos();
        if (wish == null
                || wish.statements.isEmpty()
                || current != null
                || now - notBeforeNanos < 0
                || now - wish.notBeforeNanos < 0) {
            return null;
        }
        Trial trial = new Trial(wish);
        wish.statements = Set.of();
        wish.notBeforeNanos = now + wish.backOffNanos;
        wish.backOffNanos = Math.min(LONGEST_BACK_OFF.toNanos(), 4 * wish.backOffNanos);
        count++;
        current = trial;
        var unused = trial.over
                .completeOnTimeout(false, trial.limitNanos, TimeUnit.NANOSECONDS)
                .thenRun(trial::close);
        return trial;
    }

    /** Says which pollers stand in a route's way, if any do. */
    synchronized void want(Route route, List<Workload.Poller> pollers, long renderNanos) {
        long period =
                pollers.stream().mapToLong(Workload.Poller::periodNanos).max().orElse(0);
        long lead = Math.min(LONGEST_LEAD.toNanos(), period * 8 / 5);
        if (pollers.isEmpty() || lead + renderNanos > LONGEST.toNanos()) {
            // The wish stays, for its back-off.
            Optional.ofNullable(wishes.get(route)).ifPresent(wish -> wish.statements = Set.of());
            return;
        }
        Wish wish = wishes.computeIfAbsent(route, unused -> new Wish(ticker.nanos()));
        wish.statements = pollers.stream().map(Workload.Poller::whole).collect(Collectors.toSet());
        wish.leadNanos = lead;
        wish.renderNanos = renderNanos;
    }

    /** A run after the lead is not held: it may be the page's own, and the render has heard it anyway. */
    void saw(Sighting sighting) {
        Trial trial = current;
        Fingerprint print = trial == null || sighting.pace() == Workload.Pace.NONE ? null : sighting.print();
        if (trial != null
                && print != null
                && trial.statements.contains(print.whole())
                && ticker.nanos() - trial.startNanos < trial.leadNanos) {
            synchronized (this) {
                trial.connections.add(sighting.connection());
            }
        }
    }

    @Nullable
    CompletableFuture<?> pause(Sender sender) {
        Trial trial = current;
        if (trial == null) {
            return null;
        }
        synchronized (this) {
            if (!trial.connections.remove(sender.connection())) {
                return null;
            }
            trial.holding = true;
            return trial.over;
        }
    }

    boolean isHolding() {
        Trial trial = current;
        return trial != null && trial.holding;
    }

    @SuppressWarnings("ReferenceEquality")
    private void finish(Trial trial) {
        synchronized (this) {
            if (current != trial) {
                return;
            }
            current = null;
            long now = ticker.nanos();
            notBeforeNanos = now + Math.max(LEAST_REST.toNanos(), 10 * (now - trial.startNanos));
            workload.disturbed(now);
        }
        trial.over.complete(true);
    }
}
