package dev.freshet.mesh;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What peers say to each other. */
public sealed interface Message {
    /** Asks for a peer's name, or answers a request that was addressed to another. */
    record Greeting() implements Message {}

    /**
     * Who has this edition?
     *
     * @param hops how far it may still go, this hop included
     * @param patience how long the sender waits for the answer
     * @param covered the names of nodes that have been sent it already
     */
    record Search(long id, Edition edition, Rank rank, int hops, Duration patience, List<Long> covered)
            implements Message {
        static final int MAX_COVERED = 128;

        public Search {
            covered = List.copyOf(covered);
        }

        /** This search, as it is sent to further nodes. */
        public Search covering(Collection<Long> names) {
            List<Long> all = Stream.concat(covered.stream(), names.stream())
                    .distinct()
                    .limit(MAX_COVERED)
                    .toList();
            return new Search(id, edition, rank, hops, patience, all);
        }
    }

    /** A node so many hops from the receiver has the edition, or is about to. */
    record Offer(int hops) implements Message {}

    /**
     * Takes up an offer, or follows a remembered path.
     *
     * @param hops from the sender to the holder
     * @param travelled from the node that wants the page to the receiver
     */
    record Take(Edition edition, int hops, int travelled, Duration patience) implements Message {}

    @SuppressWarnings("ArrayRecordComponent") // never compared, and copying a body would be waste
    record Delivery(byte[] body) implements Message {}

    record Nothing() implements Message {}
}
