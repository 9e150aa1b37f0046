package dev.freshet.mesh;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Whether a neighbour is worth asking. */
public final class Standing {
    /** For one that is late again and again. A greeting cannot show that this has passed. */
    static final Duration REST = Duration.ofSeconds(5);

    private final Duration shunFor;
    private final Ticker ticker;

    /** For each kind of request that it has had since it started, whether the last one timed out. */
    private final Map<Class<? extends Message>, Boolean> late = new HashMap<>();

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

    /** No visitor waits for it again until it has answered a greeting. Requests that stall together count as one. */
    public synchronized void timedOut(Message request) {
        boolean again = Boolean.TRUE.equals(late.put(request.getClass(), true));
        if (again && !silent && !(request instanceof Message.Greeting)) {
            avoidFor(REST);
        }
        silent = true;
    }

    public synchronized void answered(Message request) {
        late.put(request.getClass(), false);
        silent = false;
    }

    public synchronized void restarted() {
        late.clear();
    }

    /** Whether this is the first request of its kind since either node started. */
    public synchronized boolean isNewTo(Message request) {
        return !late.containsKey(request.getClass());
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
