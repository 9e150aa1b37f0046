package dev.freshet.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.capture.Attribution;
import dev.freshet.url.Route;

/**
 * Which routes have shown that they read the database. Without this, a page that merely overlapped
 * somebody else's SQL, such as a clock or a file, would be kept for an hour.
 */
final class RouteEvidence {
    static final int LONE_RENDERS_NEEDED = 2;

    /** A route that is forgotten only has to prove itself again. */
    static final int MAX_ROUTE_CHARACTERS = 16 << 20;

    private final Cache<Route, Integer> loneRenders = Caffeine.newBuilder()
            .maximumWeight(MAX_ROUTE_CHARACTERS)
            .<Route, Integer>weigher((route, count) ->
                    100 + route.host().length() + route.pattern().length())
            .build();

    /** Notes a render by its most firmly tied read, and says whether its route is now proven. */
    boolean sawRead(Route route, Attribution.Tie tie) {
        Integer count = switch (tie) {
            case ID -> loneRenders.asMap().merge(route, LONE_RENDERS_NEEDED, Math::max);
            case ALONE -> loneRenders.asMap().merge(route, 1, (old, one) -> Math.min(LONE_RENDERS_NEEDED, old + one));
            case OVERLAP -> loneRenders.getIfPresent(route);
        };
        return count != null && count >= LONE_RENDERS_NEEDED;
    }

    void sawNoSql(Route route) {
        loneRenders.invalidate(route);
    }
}
