package dev.freshet.admin.stats;

import com.google.common.base.Ascii;
import dev.freshet.cache.FillReason;
import dev.freshet.core.Reason;
import dev.freshet.http.RuleAdvice;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import dev.freshet.web.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One route's requests, and what those that were not cached cost the origin. */
public final class RouteTally {
    private static final int MAX_TEXT = 500;

    /** The origin's time is that of the requests that were not cached. */
    public record Summary(
            String host,
            String route,
            long hits,
            long stored,
            long notCached,
            double originSeconds,
            List<Cause> reasons) {}

    /**
     * One reason on one route.
     *
     * @param example the latest such request, without its query, which may be personal
     * @param rule an entry for {@code freshet.rules} that would change it, if one would
     */
    public record Cause(
            String reason,
            String explanation,
            String detail,
            long requests,
            double originSeconds,
            Instant last,
            String example,
            @Nullable String rule) {}

    private record Refused(Reason reason, String detail, Resource example, Instant last, long requests, Duration time) {
        Refused plus(Refused later) {
            return new Refused(reason, later.detail, later.example, later.last, requests + 1, time.plus(later.time));
        }

        Cause cause() {
            return new Cause(
                    reason.code(),
                    reason.explanation(),
                    detail,
                    requests,
                    time.toNanos() / 1e9,
                    last,
                    example.toString(),
                    ruleFor(example, reason, detail));
        }
    }

    private final Route route;
    private final LongAdder hits = new LongAdder();
    private final LongAdder stored = new LongAdder();
    private final AtomicLong usualRenderMicros = new AtomicLong();
    private final Map<Reason, Refused> refusals = new ConcurrentHashMap<>(2);

    RouteTally(Route route) {
        this.route = route;
    }

    /** The rule that would change a reason, or null if none would. */
    public static @Nullable String ruleFor(Resource page, Reason reason, String detail) {
        return reason == FillReason.ROUTE_UNPROVEN
                ? RuleAdvice.trustRoute(page)
                : RuleAdvice.ruleFor(page, reason, detail).orElse(null);
    }

    static Route routeOf(Resource page) {
        return Route.of(cut(page.host()), cut(page.url().path()));
    }

    void hit() {
        hits.increment();
    }

    /** A moving average, which soon forgets the slow renders of an origin that was cold or busy. */
    long usualRenderMicros() {
        return usualRenderMicros.get();
    }

    void stored(long renderMicros) {
        usualRenderMicros.updateAndGet(usual -> usual == 0 ? renderMicros : usual + (renderMicros - usual) / 4);
        stored.increment();
        // The route has its evidence now, and needs no rule.
        refusals.remove(FillReason.ROUTE_UNPROVEN);
    }

    void refused(Outcome.NotCached outcome, Instant now) {
        Resource page = outcome.resource();
        var example = new Resource(
                page.scheme(), route.host(), new PageUrl(cut(page.url().path())));
        var one = new Refused(outcome.reason(), cut(outcome.detail()), example, now, 1, outcome.originTime());
        refusals.merge(outcome.reason(), one, Refused::plus);
    }

    long requests() {
        return hits.sum()
                + stored.sum()
                + refusals.values().stream().mapToLong(Refused::requests).sum();
    }

    Summary summary() {
        List<Cause> causes = refusals.values().stream()
                .map(Refused::cause)
                .sorted(Comparator.comparingDouble(Cause::originSeconds).reversed())
                .toList();
        return new Summary(
                route.host(),
                route.pattern(),
                hits.sum(),
                stored.sum(),
                causes.stream().mapToLong(Cause::requests).sum(),
                causes.stream().mapToDouble(Cause::originSeconds).sum(),
                causes);
    }

    private static String cut(String text) {
        return Ascii.truncate(text, MAX_TEXT, "");
    }
}
