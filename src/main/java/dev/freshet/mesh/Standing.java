package dev.freshet.mesh;

import dev.freshet.core.Ticker;
import java.time.Duration;

/** Whether a neighbour is worth asking. */
public final class Standing {
    /** After a page that did not arrive in time. A greeting cannot show that this has passed. */
    static final Duration REST = Duration.ofSeconds(5);

    private final Duration shunFor;
    private final Ticker ticker;
    private long avoidedUntilNanos;
    private boolean silent;

    public Standing(Duration shunFor, Ticker ticker) {
        this.shunFor = shunFor;
        this.ticker = ticker;
        this.avoidedUntilNanos = ticker.nanos();
    }

    public synchronized void lied() {
        avoidFor(shunFor);
    }

    public synchronized void dawdled() {
        avoidFor(REST);
    }

    /** It let a search time out. No visitor waits for it again until it has answered a greeting. */
    public synchronized void fellSilent() {
        silent = true;
    }

    public synchronized void answered() {
        silent = false;
    }

    public synchronized boolean isShunned() {
        return ticker.nanos() - avoidedUntilNanos < 0;
    }

    public synchronized boolean isGood() {
        return !silent && !isShunned();
    }

    private void avoidFor(Duration time) {
        long until = ticker.nanos() + time.toNanos();
        avoidedUntilNanos = until - avoidedUntilNanos > 0 ? until : avoidedUntilNanos;
    }
}
