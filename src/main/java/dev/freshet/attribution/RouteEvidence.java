package dev.freshet.attribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one route has shown. Above all, whether it reads the database: without that, a page that merely overlapped
 * somebody else's SQL, such as a clock or a file, would be kept for an hour. Not thread-safe.
 *
 * <p>Each render gives, for each shape of statement that it heard, the chance that somebody else put it there. The
 * chances of renders in a row multiply, and the route is proven when a coincidence has become too unlikely.
 */
final class RouteEvidence {
    static final double COINCIDENCE = 1e-3;

    /** For a statement that was in all of a page's renders. That has one try, where a streak has one at each render. */
    static final double COINCIDENCE_ONCE = 3e-3;

    /** For a route that has been seen to read nothing. It may be tried again for ever, so luck must not do. */
    static final double COINCIDENCE_IN_DOUBT = 1e-9;

    static final int LEAST_RENDERS = 2;

    /** For how long it holds that the route finished without a poller. */
    static final Duration POLLER_VERDICT = Duration.ofHours(1);

    private static final int MAX_SHAPES = 64;

    /** All routes. One that is forgotten only has to prove itself again. */
    static final class Table {
        static final int MAX_BYTES = 32 << 20;
        private static final int BYTES_PER_ROUTE = 600;
        private static final int BYTES_PER_ENTRY = 100;

        private final Cache<Route, RouteEvidence> routes = Caffeine.newBuilder()
                .maximumWeight(MAX_BYTES)
                .<Route, RouteEvidence>weigher((route, evidence) -> BYTES_PER_ROUTE
                        + BYTES_PER_ENTRY * (evidence.streaks.size() + evidence.finishedWithout.size())
                        + route.host().length()
                        + route.pattern().length())
                .executor(Runnable::run)
                .build();

        void reweigh(Route route) {
            routes.put(route, of(route));
        }

        RouteEvidence of(Route route) {
            return routes.get(route, unused -> new RouteEvidence());
        }
    }

    private record Streak(int renders, double chance) {}

    private final Map<Long, Streak> streaks = new Lru<>(MAX_SHAPES);
    private final Map<Long, Long> finishedWithout = new Lru<>(Workload.MAX_POLLERS);
    private boolean proven;
    private boolean doubted;
    private int blockedInARow;
    private @Nullable Long witnessEndNanos;

    /** The route of this one's siblings, once a statement has tied it to them. */
    @Nullable
    Route siblings;

    boolean isProven() {
        return proven;
    }

    boolean isDoubted() {
        return doubted;
    }

    /** Whether a render began after the last one that counted. Two that overlap can hear one and the same statement. */
    boolean admitsWitness(Flight flight) {
        boolean fresh = witnessEndNanos == null || flight.startNanos - witnessEndNanos > 0;
        if (fresh) {
            witnessEndNanos = flight.endNanos;
        }
        return fresh;
    }

    /** Notes a render of this very route. A shape of which it shows nothing starts anew. */
    void saw(Map<Long, Double> chanceOfShape, boolean witness) {
        if (!proven) {
            streaks.keySet().removeIf(shape -> chanceOfShape.getOrDefault(shape, 1.0) >= 1);
            chanceOfShape.forEach(
                    (shape, chance) -> proven |= witness && chance < 1 && hasRoomFor(shape) && sawShape(shape, chance));
        }
        if (proven) {
            streaks.clear();
        }
    }

    /** Notes one shape in a render of this route or, for siblings, of any of them. Returns whether that shape is proven. */
    boolean sawShape(long shape, double chance) {
        streaks.merge(
                shape,
                new Streak(1, chance),
                (old, one) -> new Streak(Math.min(LEAST_RENDERS, old.renders() + 1), old.chance() * chance));
        return hasProven(shape);
    }

    boolean hasProven(long shape) {
        Streak streak = streaks.get(shape);
        return streak != null && streak.renders() >= LEAST_RENDERS && isBeyondChance(streak.chance());
    }

    /** Notes evidence that has been gathered over several renders already, or that leaves no doubt. */
    void sawProof(double chance) {
        proven |= chance <= (doubted ? COINCIDENCE_IN_DOUBT : COINCIDENCE_ONCE);
    }

    void sawNoRead() {
        proven = false;
        doubted = true;
        siblings = null;
        streaks.clear();
    }

    void finishedWithout(long poller, long now) {
        finishedWithout.put(poller, now);
    }

    boolean hasFinishedWithout(long poller, long now) {
        Long then = finishedWithout.get(poller);
        return then != null && now - then < POLLER_VERDICT.toNanos();
    }

    /** Notes whether pollers stood in a render's way, and returns in how many in a row they have. */
    int blocked(boolean blocked) {
        blockedInARow = blocked ? Math.min(blockedInARow, Short.MAX_VALUE) + 1 : 0;
        return blockedInARow;
    }

    /** Or a page of very many shapes would push each out before it came again. */
    private boolean hasRoomFor(long shape) {
        return streaks.size() < MAX_SHAPES || streaks.containsKey(shape);
    }

    private boolean isBeyondChance(double chance) {
        return chance <= (doubted ? COINCIDENCE_IN_DOUBT : COINCIDENCE);
    }
}
