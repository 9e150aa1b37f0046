package dev.freshet.admin.history;

import java.time.Instant;
import java.util.List;

/** A database of drops. Any call may fail with an unchecked exception. */
public interface Archive extends AutoCloseable {
    void append(List<DropRecord> drops);

    /** Newest first. */
    List<DropRecord> find(DropQuery query, Instant notBefore);

    /** Removes what is older than a moment, and all but the newest rows. */
    void trim(Instant notBefore, int maxRows);

    @Override
    void close();
}
