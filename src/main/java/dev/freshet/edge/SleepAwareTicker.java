package dev.freshet.edge;

import dev.freshet.core.Ticker;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * A monotonic clock that also counts the time for which the machine slept, when the system's own stands
 * still. Sleep shows as a leap of the wall clock, so a wall clock that is set forward ends trust early.
 */
final class SleepAwareTicker implements Ticker {
    /** Less is taken for noise between the two readings. */
    private static final long LEAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private record Reckoning(long wallLead, long slept) {}

    private final Ticker steady;
    private final LongSupplier wallMillis;
    private volatile Reckoning reckoning;

    SleepAwareTicker(Ticker steady, LongSupplier wallMillis) {
        this.steady = steady;
        this.wallMillis = wallMillis;
        this.reckoning = new Reckoning(wallNanos() - steady.nanos(), 0);
    }

    @Override
    public long nanos() {
        Reckoning known = reckoning;
        long now = steady.nanos();
        return Math.abs(wallNanos() - now - known.wallLead()) < LEAP_NANOS ? now + known.slept() : reckon();
    }

    /** Reads both clocks again, since the thread may only have been held up between them. */
    private synchronized long reckon() {
        long now = steady.nanos();
        long wallLead = wallNanos() - now;
        long leap = wallLead - reckoning.wallLead();
        if (Math.abs(leap) >= LEAP_NANOS) {
            reckoning = new Reckoning(wallLead, reckoning.slept() + Math.max(0, leap));
        }
        return now + reckoning.slept();
    }

    private long wallNanos() {
        return TimeUnit.MILLISECONDS.toNanos(wallMillis.getAsLong());
    }
}
