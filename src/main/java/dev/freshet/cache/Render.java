package dev.freshet.cache;

import dev.freshet.attribution.Likeness;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One request on its way through the origin. Always close it, at the latest when its response ends. */
public interface Render extends AutoCloseable {
    /**
     * What the request and its route's rule allow.
     *
     * @param fill whether the response could become a tracked page
     * @param trustRoute whether a rule vouches that the route reads the database
     * @param ignoredTables tables, bare or with their schema, whose reads do not count
     */
    record Options(boolean fill, boolean trustRoute, Set<String> ignoredTables) {
        public static final Options PASS = new Options(false, false, Set.of());
    }

    /** What is known of a response's dependencies. */
    sealed interface Verdict {
        /** It can be tracked, for no longer than {@code lifetimeCap} where there is one. */
        record Trackable(@Nullable Duration lifetimeCap) implements Verdict {}

        /** No SQL ran for it, so it is an ordinary HTTP response. */
        record NoSql() implements Verdict {}

        /**
         * SQL ran, or may have, that cannot be followed: only the origin's explicit lifetime can store it.
         *
         * @param passing whether the next render is likely to be tracked; then not even that stores it, since a
         *     copy that no commit drops would stand in the tracked one's way
         */
        record Untrackable(Reason reason, String detail, boolean passing) implements Verdict {
            public Untrackable(Reason reason, String detail) {
                this(reason, detail, false);
            }
        }
    }

    /** Whether a trackable page was stored. */
    sealed interface Admission {
        record Stored(Page page) implements Admission {}

        record Refused(Reason reason) implements Admission {}
    }

    /** 32 hex digits, sent to the origin as {@code X-Request-Id} and as the trace id of {@code traceparent}. */
    String id();

    /** Judges a fill, once, after the last byte of its body has arrived. */
    Verdict finish(Headers response, Likeness likeness);

    /** In place of {@link #finish}, for a second render of a stored page: frees that page of the reads it did not need. */
    default void compareWith(Page stored, Likeness likeness) {}

    /** Stamps, indexes and stores a trackable page in one step, unless a change has overtaken it. */
    Admission store(String variant, Content content, Duration lifetime);

    /**
     * For an unsafe method whose response has arrived: waits until hits show what it wrote, two seconds
     * at most. Returns the stamp that a cache further out must reach, to be sent as {@code Freshet-Stamp}.
     */
    Optional<Stamp> awaitWrites(Headers response);

    @Override
    void close();
}
