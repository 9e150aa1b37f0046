package dev.freshet.capture;

/** Hears of each statement before it is sent on to the database. Must not block. */
@FunctionalInterface
public interface Observer {
    void observe(Observation observation);
}
