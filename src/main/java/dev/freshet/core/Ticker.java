package dev.freshet.core;

/** A monotonic clock. Staleness is never measured on a wall clock, which can jump. */
@FunctionalInterface
public interface Ticker {
    Ticker SYSTEM = System::nanoTime;

    /** Nanoseconds since an arbitrary origin; only differences have a meaning. */
    long nanos();
}
