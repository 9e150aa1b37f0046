package dev.freshet.change;

import org.jspecify.annotations.Nullable;

/**
 * How a feed is doing.
 *
 * @param problem the last thing that went wrong, in plain words; it stays after recovery
 * @param retainedWalBytes the log that the slot keeps on the database's disk, measured once a second
 * @param epochs how many have opened
 */
public record FeedStatus(State state, @Nullable String problem, long retainedWalBytes, long epochs) {
    public enum State {
        /** Not started, or closed. */
        STOPPED,
        /** Between epochs: connecting, or waiting for older transactions to end. */
        CONNECTING,
        FOLLOWING,
        /** The epoch holds, but a fence is overdue. */
        BEHIND
    }
}
