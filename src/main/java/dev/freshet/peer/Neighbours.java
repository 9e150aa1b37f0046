package dev.freshet.peer;

import dev.freshet.mesh.Edition;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Paths;
import dev.freshet.mesh.Paths.Path;
import dev.freshet.mesh.Seals;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;

/** Asks this edge's peers, for itself or for another. An edge connects only to those that its operator named. */
final class Neighbours {
    private static final Duration GREETING_INTERVAL = Duration.ofMillis(250);

    private final List<Peer> peers;
    private final Seals seals;
    private final Paths<Peer> paths;
    private final int maxBody;

    /** The bytes that pages on their way from peers may still take. */
    private final Semaphore room;

    Neighbours(List<Peer> peers, Seals seals, Paths<Peer> paths, int maxBody, int maxBuffered) {
        this.peers = peers;
        this.seals = seals;
        this.paths = paths;
        this.maxBody = maxBody;
        this.room = new Semaphore(maxBuffered);
    }

    boolean anyWorthAsking() {
        return peers.stream().anyMatch(Peer::isWorthAsking);
    }

    Optional<Peer> named(long name) {
        return peers.stream().filter(peer -> peer.name() == name).findFirst();
    }

    /** Greets those that are away, and returns when to do so again. */
    Duration greet() {
        peers.forEach(Peer::greetIfAway);
        return GREETING_INTERVAL;
    }

    /** Sends a search, and tries the offers in the order of their arrival until one gives a result. */
    <T> Optional<T> search(Message.Search search, Deadline deadline, Function<Path<Peer>, Optional<T>> attempt) {
        List<Peer> asked = peers.stream()
                .filter(peer -> peer.isWorthAsking() && !search.covered().contains(peer.name()))
                .toList();
        Message.Search sent = search.covering(Stream.concat(
                        Stream.of(seals.name()),
                        asked.stream().filter(Peer::isUp).map(Peer::name))
                .toList());
        List<CompletableFuture<Optional<Path<Peer>>>> arrivals = Stream.generate(
                        CompletableFuture<Optional<Path<Peer>>>::new)
                .limit(asked.size())
                .toList();
        AtomicInteger answered = new AtomicInteger();
        for (Peer peer : asked) {
            var unused = peer.search(sent, deadline).thenAccept(answer -> {
                Optional<Path<Peer>> path = answer instanceof Message.Offer offer && offer.hops() <= search.hops()
                        ? Optional.of(new Path<>(peer, offer.hops()))
                        : Optional.empty();
                arrivals.get(answered.getAndIncrement()).complete(path);
            });
        }
        for (var arrival : arrivals) {
            Optional<T> result =
                    deadline.withGrace().await(arrival).flatMap(offer -> offer).flatMap(attempt);
            if (result.isPresent()) {
                return result;
            }
        }
        return Optional.empty();
    }

    /** Gets an edition along a path, and forgets the path if it leads to nothing. */
    Optional<byte[]> take(Edition edition, Path<Peer> path, int travelled, Deadline deadline) {
        if (!path.via().isWorthAsking() || !fits(edition) || !room.tryAcquire(edition.length())) {
            return Optional.empty();
        }
        try {
            Optional<byte[]> body =
                    path.via().take(new Message.Take(edition, path.hops(), travelled, deadline.left()), deadline);
            if (body.isEmpty()) {
                paths.failed(edition, path);
            }
            return body;
        } finally {
            room.release(edition.length());
        }
    }

    boolean fits(Edition edition) {
        return edition.length() <= maxBody;
    }
}
