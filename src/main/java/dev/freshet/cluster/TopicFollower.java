package dev.freshet.cluster;

import dev.freshet.change.WalEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts the topic's records into changes, purges and reports, and finds every gap in them. It does no I/O. */
final class TopicFollower {
    /** This node's own feed. */
    interface Local {
        /** Applies all of the entries, or ends its epoch, before it returns. */
        void take(List<WalEntry> entries);

        /** Changes may have been missed. */
        void gap(String why);
    }

    private final ClusterLedger ledger;
    private final SharedPurges purges;
    private final Local local;
    private @Nullable Long nextOffset;
    private @Nullable Long stream;
    private long nextNumber;

    TopicFollower(ClusterLedger ledger, SharedPurges purges, Local local) {
        this.purges = purges;
        this.ledger = ledger;
        this.local = local;
    }

    void heard(long offset, byte[] bytes) {
        if (nextOffset != null && offset != nextOffset) {
            gap("the topic's records were lost or came out of order");
        }
        nextOffset = offset + 1;
        purges.passed(offset);
        Post post = PostCodec.decode(bytes).orElse(null);
        if (post instanceof Post.Changes changes) {
            heard(changes);
        } else if (post instanceof Post.Drops drops) {
            ledger.heard(drops);
        } else if (post instanceof Post.Purged purged) {
            purges.heard(purged);
        } else if (post instanceof Post.Reset reset) {
            ledger.heard(reset, offset);
        } else {
            gap("the topic holds a record that is not of version " + PostCodec.VERSION + " of Freshet's format");
        }
    }

    /** Any record may have been missed. */
    void gap(String why) {
        ledger.leave();
        local.gap(why);
    }

    private void heard(Post.Changes changes) {
        if (stream != null && stream != changes.stream()) {
            local.gap("the database's changes come from a new reader");
        } else if (stream != null && nextNumber != changes.number()) {
            local.gap("the reader's records were lost or came out of order");
        }
        stream = changes.stream();
        nextNumber = changes.number() + 1;
        if (changes.entries().stream().anyMatch(WalEntry.Fence.class::isInstance)) {
            ledger.heardFence();
        }
        local.take(changes.entries());
    }
}
