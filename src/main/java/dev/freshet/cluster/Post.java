package dev.freshet.cluster;

import dev.freshet.cache.Purge;
import dev.freshet.change.WalEntry;
import dev.freshet.url.Eurl;
import java.util.List;

/** One record of the topic. */
sealed interface Post {
    /**
     * A piece of the database's log.
     *
     * @param stream names one reader's unbroken stretch on the slot
     * @param number counts the stream's records
     */
    record Changes(long stream, long number, List<WalEntry> entries) implements Post {}

    /** An operator's word to all nodes. By {@code id} its sender knows it again. */
    record Purged(long id, Purge purge) implements Post {}

    /** Ends the reports' epoch, and starts one without members. */
    record Reset(long nonce) implements Post {}

    /**
     * A node's segment of the reports. Its first in an epoch makes it a member.
     *
     * @param number counts the node's segments in this epoch, from 0
     * @param fences how many of the epoch's records with a fence the node has applied; every page that it
     *     dropped for the changes up to there is in this segment or an earlier one
     */
    record Drops(long epoch, long node, long number, long fences, boolean all, List<Eurl> pages) implements Post {}
}
