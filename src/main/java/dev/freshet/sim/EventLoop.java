package dev.freshet.sim;

import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;

/** A virtual clock, which starts at zero, and the events that wait on it. Those due together run in the order given. */
public final class EventLoop implements Ticker {
    private static final int MAX_WAITING = 2_000_000;
    private static final double NANOS_PER_SECOND = 1e9;

    /** Over 70 years, and far from overflow. */
    private static final long NEVER = Long.MAX_VALUE / 4;

    private record Event(long nanos, long order, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return nanos != other.nanos ? Long.compare(nanos, other.nanos) : Long.compare(order, other.order);
        }
    }

    private final PriorityQueue<Event> waiting = new PriorityQueue<>();
    private long now;
    private long scheduled;
    private boolean stopped;

    public static long toNanos(double seconds) {
        if (!(seconds >= 0)) {
            throw new IllegalArgumentException("not a length of time: " + seconds);
        }
        return Math.min(NEVER, Math.round(seconds * NANOS_PER_SECOND));
    }

    public static double toSeconds(long nanos) {
        return nanos / NANOS_PER_SECOND;
    }

    @Override
    public long nanos() {
        return now;
    }

    public double seconds() {
        return toSeconds(now);
    }

    public void at(long nanos, Runnable action) {
        if (nanos < now) {
            throw new IllegalArgumentException("an event was set for the past");
        }
        if (waiting.size() >= MAX_WAITING) {
            throw new SetupException("Over 2,000,000 events are waiting, as the model is overloaded; lower its rates.");
        }
        waiting.add(new Event(nanos, scheduled++, action));
    }

    public void after(double seconds, Runnable action) {
        at(now + toNanos(seconds), action);
    }

    /** Runs an action at the end of each period from now. */
    public void every(double seconds, Runnable action) {
        if (toNanos(seconds) == 0) {
            throw new IllegalArgumentException("a period of zero would stop the clock");
        }
        repeat(() -> seconds, action);
    }

    /** Runs an action as a Poisson process; never, if the rate is zero. */
    public void poisson(double perSecond, Dice dice, Runnable action) {
        if (perSecond > 0) {
            repeat(() -> dice.exponential(1 / perSecond), action);
        }
    }

    /** Runs an action again and again, each time after a newly drawn number of seconds. */
    public void repeat(DoubleSupplier gap, Runnable action) {
        after(gap.getAsDouble(), new Runnable() {
            @Override
            public void run() {
                action.run();
                after(gap.getAsDouble(), this);
            }
        });
    }

    /** Runs the events of the next so many seconds, or until {@link #stop}. It can be called again, as after a warm-up. */
    public void runFor(double seconds) {
        long end = Math.min(NEVER - 1, now + toNanos(seconds));
        stopped = false;
        while (!stopped && !waiting.isEmpty() && waiting.element().nanos() <= end) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the run was given up");
            }
            Event next = waiting.remove();
            now = next.nanos();
            next.action().run();
        }
        now = stopped ? now : end;
    }

    /** Ends {@link #runFor} after the present event. */
    public void stop() {
        stopped = true;
    }
}
