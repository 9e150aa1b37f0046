package dev.freshet.upstream;

import com.google.common.collect.EvictingQueue;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The latest broadcast lists, and the edges that wait for the next. One that is missed costs only hits. */
final class Rounds {
    private static final int REMEMBERED = 16;

    private final int maxWaiting;
    private final Queue<Messages.Round> recent = EvictingQueue.create(REMEMBERED);
    private final List<CompletableFuture<Messages.Round>> waiting = new ArrayList<>();
    private long latest;
    private @Nullable Stamp asOf;

    Rounds(int maxWaiting) {
        this.maxWaiting = maxWaiting;
    }

    void publish(Stamp stamp, List<Eurl> pages) {
        Messages.Round round;
        List<CompletableFuture<Messages.Round>> listeners;
        synchronized (this) {
            asOf = stamp;
            round = new Messages.Round(++latest, stamp, pages);
            recent.add(round);
            listeners = List.copyOf(waiting);
            waiting.clear();
        }
        listeners.forEach(listener -> listener.complete(round));
    }

    /** All that was listed after a round, as soon as there is any; an empty list if none comes for a while. */
    synchronized CompletableFuture<Messages.Round> after(long number) {
        if (number != latest) {
            // A number from the future is another upstream's, or from before a restart.
            List<Eurl> missed = recent.stream()
                    .filter(round -> round.number() > number || number > latest)
                    .flatMap(round -> round.pages().stream())
                    .distinct()
                    .toList();
            return CompletableFuture.completedFuture(new Messages.Round(latest, asOf, missed));
        }
        Messages.Round nothing = new Messages.Round(latest, asOf, List.of());
        waiting.removeIf(CompletableFuture::isDone);
        if (waiting.size() >= maxWaiting) {
            return CompletableFuture.completedFuture(nothing);
        }
        var next = new CompletableFuture<Messages.Round>();
        waiting.add(next);
        return next.completeOnTimeout(nothing, Messages.HELD.toMillis(), TimeUnit.MILLISECONDS);
    }
}
