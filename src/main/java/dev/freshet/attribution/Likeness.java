package dev.freshet.attribution;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * What two renders of a URL must share to count as the same page.
 *
 * @param variant the request headers by which the page differs, with their values
 * @param digest asked for only when needed; empty if the body cannot be read
 */
public record Likeness(String variant, Supplier<Optional<Digest>> digest) {
    /** A render that is like no other. */
    public static final Likeness NONE = new Likeness("", Optional::empty);

    /**
     * Hashes of a response without its one-time tokens.
     *
     * @param timeless leaves out the times that it shows, too
     */
    public record Digest(long timeless, long withTimes) {}
}
