package dev.freshet.change;

import dev.freshet.row.Change;
import org.jspecify.annotations.Nullable;

/** One thing in the database's log, on its way from the node that read it to those that follow. */
public sealed interface WalEntry {
    record Changed(Change change) implements WalEntry {}

    /** A node's fence. */
    record Fence(Change.Commit commit, String nonce) implements WalEntry {}

    /** An event trigger's message; without it, any object may have changed. */
    record Ddl(Change.Commit commit, @Nullable String message) implements WalEntry {}
}
