package dev.freshet.admin;

import dev.freshet.admin.history.History;
import dev.freshet.admin.stats.Series;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.FillReason;
import dev.freshet.change.FeedStatus;
import dev.freshet.core.Readiness;
import dev.freshet.core.Reason;
import dev.freshet.store.PageStore;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/** How a node is doing at this moment, whatever its role. */
final class Vitals {
    /** What only a node that follows the database has. */
    record Source(CacheManager manager, Supplier<@Nullable FeedStatus> feed, History history, boolean shadow) {}

    /** Why nothing is cached, and what to do about it. */
    record Suspension(String reason, String explanation, String remedy) {}

    record Status(
            String role,
            boolean ready,
            boolean shadow,
            @Nullable Suspension suspended,
            long pages,
            Series.Levels levels,
            Traffic.Totals totals,
            @Nullable FeedStatus feed,
            History.@Nullable Status history) {}

    private final ObjectProvider<Readiness> readiness;
    private final PageStore store;
    private final Traffic traffic;
    private final @Nullable Source source;

    Vitals(ObjectProvider<Readiness> readiness, PageStore store, Traffic traffic, @Nullable Source source) {
        this.readiness = readiness;
        this.store = store;
        this.traffic = traffic;
        this.source = source;
    }

    Status status() {
        Reason obstacle = obstacle();
        return new Status(
                source == null ? "edge" : "gateway",
                obstacle == null,
                source != null && source.shadow(),
                obstacle == null ? null : new Suspension(obstacle.code(), obstacle.explanation(), remedy(obstacle)),
                store.resources(),
                levels(),
                traffic.totals(),
                feed(),
                source == null ? null : source.history().status());
    }

    @Nullable
    Reason obstacle() {
        return readiness
                .orderedStream()
                .map(Readiness::obstacle)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    Series.Levels levels() {
        FeedStatus feed = feed();
        Runtime runtime = Runtime.getRuntime();
        return new Series.Levels(
                source == null || !source.manager().hasBeenFenced()
                        ? null
                        : source.manager().fenceAge().toMillis(),
                feed == null ? null : feed.retainedWalBytes(),
                store.bytes(),
                runtime.totalMemory() - runtime.freeMemory());
    }

    private @Nullable FeedStatus feed() {
        return source == null ? null : source.feed().get();
    }

    private String remedy(Reason obstacle) {
        if (source == null) {
            return "Check that the upstream is ready, and that this edge can reach it. Caching resumes by itself.";
        }
        return obstacle == FillReason.FENCE_LATE
                ? "Look for a very large transaction, or an overloaded database or network. Caching resumes by itself."
                : "Check that the database is up, and run \"freshet doctor\". Caching resumes by itself.";
    }
}
