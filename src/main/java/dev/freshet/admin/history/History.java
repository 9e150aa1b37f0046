package dev.freshet.admin.history;

import dev.freshet.config.HistoryProperties;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The drops that are remembered. The newest are answered from memory, so they show at once and outlive a broken archive. */
public final class History implements AutoCloseable {
    private static final int MAX_IN_MEMORY = 10_000;

    /**
     * A page of drops, newest first.
     *
     * @param next the value of {@code before} that gives the following page; null on the last
     * @param latest the value of {@code after} that gives only what is dropped from now on, without a search of the archive
     * @param complete false if older drops may be in an archive that is still opening, or has failed
     */
    public record Found(List<DropRecord> drops, @Nullable Long next, long latest, boolean complete) {}

    /**
     * How the history is doing.
     *
     * @param problem why the archive cannot be written at the moment
     * @param waiting drops that are yet to be written
     * @param lost drops that never will be
     */
    public record Status(boolean durable, @Nullable String problem, int waiting, long lost) {}

    private final HistoryProperties limits;
    private final @Nullable Archiver archiver;
    private final Clock clock;
    private final long idAtStart;
    private final Deque<DropRecord> newestFirst = new ArrayDeque<>();
    private final AtomicLong missed = new AtomicLong();

    public History(HistoryProperties limits, @Nullable Archiver archiver, Clock clock) {
        this.limits = limits;
        this.archiver = archiver;
        this.clock = clock;
        this.idAtStart = Chains.idAt(clock.instant());
    }

    /** Ids must rise from one call to the next. */
    public synchronized void add(DropRecord drop) {
        newestFirst.addFirst(drop);
        if (newestFirst.size() > Math.min(MAX_IN_MEMORY, limits.maxRows())) {
            newestFirst.removeLast();
        }
        if (archiver != null) {
            archiver.offer(drop);
        }
    }

    /** Counts a drop that came too fast to be recorded. */
    public void missedOne() {
        missed.incrementAndGet();
    }

    public Found find(DropQuery query) {
        Instant notBefore = clock.instant().minus(limits.maxAge());
        List<DropRecord> recent = snapshot();
        // One more than asked for shows whether there is a following page.
        int wanted = query.limit() + 1;
        List<DropRecord> found = recent.stream()
                .filter(drop -> !drop.time().isBefore(notBefore) && query.matches(drop))
                .limit(wanted)
                .collect(Collectors.toCollection(ArrayList::new));
        long oldest = recent.isEmpty()
                ? Long.MAX_VALUE
                : recent.get(recent.size() - 1).id();
        long latest = recent.isEmpty() ? idAtStart : recent.get(0).id();
        boolean complete = true;
        if (archiver != null && found.size() < wanted && query.after() < oldest) {
            var older = archiver.find(query.olderThan(oldest, wanted - found.size()), notBefore);
            older.ifPresent(found::addAll);
            complete = older.isPresent();
        }
        return found.size() < wanted
                ? new Found(found, null, latest, complete)
                : new Found(
                        found.subList(0, query.limit()),
                        found.get(query.limit() - 1).id(),
                        latest,
                        true);
    }

    public Status status() {
        return archiver == null
                ? new Status(false, null, 0, missed.get())
                : new Status(true, archiver.problem(), archiver.waiting(), missed.get() + archiver.lost());
    }

    @Override
    public void close() {
        if (archiver != null) {
            archiver.close();
        }
    }

    private synchronized List<DropRecord> snapshot() {
        return new ArrayList<>(newestFirst);
    }
}
