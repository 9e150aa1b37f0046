package dev.freshet.http;

import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored response's place in time, on the monotonic clock.
 *
 * @param bornNanos when its age was zero
 * @param said the origin's directives
 */
public record Freshness(long bornNanos, Duration lifetime, CacheControl said) {
    public Duration age(long nowNanos) {
        return Duration.ofNanos(Math.max(0, nowNanos - bornNanos));
    }

    public boolean isFresh(long nowNanos) {
        return nowNanos - bornNanos < lifetime.toNanos();
    }

    /** May this untracked copy answer a request with these directives, without asking the origin? */
    public boolean satisfies(CacheControl asked, long nowNanos) {
        if (asked.directives().isEmpty()) {
            return isFresh(nowNanos);
        }
        Duration age = age(nowNanos);
        Duration oldest = asked.time("max-age");
        if (asked.has("no-cache") || (oldest != null && age.compareTo(oldest) >= 0)) {
            return false;
        }
        Duration margin = asked.time("min-fresh");
        if (margin != null) {
            return age.plus(margin).compareTo(lifetime) < 0;
        }
        boolean anyStaleness = "".equals(asked.directives().get("max-stale")) && !said.forbidsStale();
        return isFresh(nowNanos) || anyStaleness || isStaleWithin(asked.time("max-stale"), nowNanos);
    }

    /** May this untracked copy stand in for a failing origin? The origin can allow that, and so can a rule. */
    public boolean mayCoverError(Duration byRule, long nowNanos) {
        return isStaleWithin(said.time("stale-if-error"), nowNanos) || isStaleWithin(byRule, nowNanos);
    }

    /** May this untracked copy be served while it is being renewed? */
    public boolean mayCoverRenewal(CacheControl asked, long nowNanos) {
        boolean choosy = asked.has("no-cache") || asked.has("max-age") || asked.has("min-fresh");
        return !choosy && isStaleWithin(said.time("stale-while-revalidate"), nowNanos);
    }

    /** When an untracked copy is of no more use, not even to be revalidated or to stand in. */
    public long keepUntilNanos(Duration... graces) {
        long grace = Stream.concat(
                        Stream.of(graces),
                        Stream.of("stale-if-error", "stale-while-revalidate").map(said::time))
                .filter(Objects::nonNull)
                .mapToLong(Duration::toNanos)
                .max()
                .orElse(0);
        return bornNanos + lifetime.toNanos() + grace;
    }

    private boolean isStaleWithin(@Nullable Duration window, long nowNanos) {
        return window != null
                && !window.isZero()
                && !said.forbidsStale()
                && age(nowNanos).compareTo(lifetime.plus(window)) < 0;
    }
}
