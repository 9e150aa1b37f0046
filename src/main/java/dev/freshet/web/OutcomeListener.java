package dev.freshet.web;

/** Beans of this type hear of every request. They are called on its thread, for hits too, so they must be quick. */
@FunctionalInterface
public interface OutcomeListener {
    void on(Outcome outcome);
}
