package dev.freshet.capture;

/** Hears of each statement before its answer can reach the site. Must not block. */
@FunctionalInterface
public interface Observer {
    void observe(Observation observation);
}
