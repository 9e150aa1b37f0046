package dev.freshet.sim;

/** A run served a page that it should have known to be stale. No figure comes of such a run. */
public final class StalePageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StalePageException(String what) {
        super(what);
    }
}
