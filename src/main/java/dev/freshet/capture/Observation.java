package dev.freshet.capture;

import dev.freshet.core.Reason;
import dev.freshet.footprint.Query;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Something that the site sent to its database. */
public sealed interface Observation {
    /** Each run of 32 hex digits in its comments, or failing that in {@code application_name}. */
    List<String> requestIds();

    Sender sender();

    /** Null if the statement could not be read. */
    @Nullable
    Query query();

    /**
     * A statement that may read or write.
     *
     * @param snapshotNanos when the oldest snapshot that it may read under was asked for: now, or
     *     the start of its transaction or cursor
     * @param settled false while its answer may hold writes of its own transaction that have not
     *     committed, and for good once they are rolled back
     */
    record Ran(List<String> requestIds, Sender sender, Query query, long snapshotNanos, BooleanSupplier settled)
            implements Observation {}

    /**
     * Traffic whose meaning is not known, so the pages that it may belong to are not cached.
     *
     * @param query the statement, if it was read but ran where its answer cannot be followed
     */
    record Unreadable(
            List<String> requestIds,
            Sender sender,
            Reason reason,
            String detail,
            @Nullable Query query) implements Observation {
        public Unreadable(List<String> requestIds, Sender sender, Reason reason, String detail) {
            this(requestIds, sender, reason, detail, null);
        }

        /** One that names no request and no connection. */
        public Unreadable(Reason reason, String detail) {
            this(List.of(), Sender.UNKNOWN, reason, detail);
        }
    }
}
