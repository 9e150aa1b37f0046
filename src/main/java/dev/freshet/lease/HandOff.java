package dev.freshet.lease;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says when an edge should try another of its upstreams, and which. Not thread-safe. */
public final class HandOff<U> {
    private final List<U> upstreams;
    private final Duration patience;
    private final Ticker ticker;
    private int current;
    private int tried;
    private @Nullable Long failingSinceNanos;

    /** Starts with the first, and looks for another once it has failed for {@code patience}. */
    public HandOff(List<U> upstreams, Duration patience, Ticker ticker) {
        this.upstreams = List.copyOf(upstreams);
        this.patience = patience;
        this.ticker = ticker;
    }

    /** This upstream gave a report, so the edge stays with it until it fails. */
    public void answered(U upstream) {
        current = upstreams.indexOf(upstream);
        tried = current;
        failingSinceNanos = null;
    }

    /** The current upstream gave no report to a poll asked at that time. Returns another to try, each in turn. */
    public Optional<U> failed(long askedNanos) {
        if (failingSinceNanos == null) {
            failingSinceNanos = askedNanos;
        }
        if (upstreams.size() == 1 || ticker.nanos() - failingSinceNanos < patience.toNanos()) {
            return Optional.empty();
        }
        do {
            tried = (tried + 1) % upstreams.size();
        } while (tried == current);
        return Optional.of(upstreams.get(tried));
    }
}
