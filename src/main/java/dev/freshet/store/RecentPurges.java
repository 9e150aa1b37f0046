package dev.freshet.store;

import dev.freshet.footprint.Footprint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/** The latest purges, so that a page which was being rendered can tell whether one of them meant it. */
public final class RecentPurges {
    /** A render that more purges than this have overtaken is refused, whatever they named. */
    static final int MAX_KEPT = 1_000;

    /** The pages that a purge means. An untracked page has no footprints. */
    @FunctionalInterface
    public interface Scope {
        boolean covers(Page page, List<Footprint> footprints);
    }

    private record Entry(Scope scope, long nanos) {}

    private final Deque<Entry> newestFirst = new ArrayDeque<>();

    /** To be called before the purge looks for its pages, and in the order of time. */
    public synchronized void add(Scope scope, long nanos) {
        newestFirst.addFirst(new Entry(scope, nanos));
        if (newestFirst.size() > MAX_KEPT + 1) {
            newestFirst.removeLast();
        }
    }

    /** Whether a purge since a render's start covers its page, which is asked for only if there was one. */
    public synchronized boolean overtook(long startNanos, Supplier<Page> rendered, List<Footprint> footprints) {
        List<Entry> since = newestFirst.stream()
                .takeWhile(entry -> entry.nanos() - startNanos >= 0)
                .toList();
        if (since.isEmpty()) {
            return false;
        }
        Page page = rendered.get();
        return since.size() > MAX_KEPT
                || since.stream().anyMatch(entry -> entry.scope().covers(page, footprints));
    }
}
