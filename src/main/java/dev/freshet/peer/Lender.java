package dev.freshet.peer;

import com.google.common.collect.Comparators;
import dev.freshet.core.Ticker;
import dev.freshet.mesh.Edition;
import dev.freshet.mesh.HopBound;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Paths;
import dev.freshet.mesh.Paths.Path;
import dev.freshet.mesh.Seals;
import dev.freshet.mesh.Searches;
import java.time.Duration;
import java.util.Optional;

/** Answers peers: from this edge's own pages, or by asking its neighbours in turn. It never asks the upstream. */
final class Lender {
    private static final Message NOTHING = new Message.Nothing();

    private final Shelf shelf;
    private final Searches searches;
    private final Paths<Peer> paths;
    private final Neighbours neighbours;
    private final MeshMeters meters;
    private final Duration maxWait;
    private final Ticker ticker;

    Lender(
            Shelf shelf,
            Searches searches,
            Paths<Peer> paths,
            Neighbours neighbours,
            MeshMeters meters,
            Duration maxWait,
            Ticker ticker) {
        this.shelf = shelf;
        this.searches = searches;
        this.paths = paths;
        this.neighbours = neighbours;
        this.meters = meters;
        this.maxWait = maxWait;
        this.ticker = ticker;
    }

    Message answer(Seals.Letter letter) {
        if (letter.message() instanceof Message.Search search) {
            return answer(searches.hear(letter.from(), search));
        }
        if (letter.message() instanceof Message.Take take) {
            Optional<byte[]> body = shelf.find(take.edition()).or(() -> obtain(letter.from(), take));
            body.ifPresent(bytes -> meters.lentBytes.increment(bytes.length));
            return body.<Message>map(Message.Delivery::new).orElse(NOTHING);
        }
        return NOTHING;
    }

    private Message answer(Searches.Reaction reaction) {
        if (reaction instanceof Searches.Forward forward) {
            Message.Search search = forward.search();
            Optional<Path<Peer>> first = neighbours.search(search, within(search.patience()), Optional::of);
            first.ifPresent(path -> paths.offered(search.edition(), path));
            return first.<Message>map(path -> new Message.Offer(path.hops() + 1))
                    .orElse(NOTHING);
        }
        if (reaction == Searches.Stop.DUPLICATE) {
            meters.duplicates.increment();
        } else if (reaction == Searches.Stop.RATE_LIMITED) {
            meters.limited.increment();
        }
        return reaction == Searches.Stop.OFFER ? new Message.Offer(1) : NOTHING;
    }

    /** A page that is on its way here, or that lies further on. Each relay checks it, so none is blamed for another's lie. */
    private Optional<byte[]> obtain(long sender, Message.Take take) {
        Edition edition = take.edition();
        Deadline deadline = within(Searches.passedOn(take.patience()));
        if (take.hops() == 1) {
            deadline.await(searches.arrivalOf(edition));
            return shelf.find(edition);
        }
        int travelled = Math.min(HopBound.MAX, take.travelled() + 1);
        Optional<byte[]> body = paths.within(edition, take.hops() - 1)
                .flatMap(path -> neighbours.take(edition, path, travelled, deadline));
        if (body.isPresent()) {
            neighbours.named(sender).ifPresent(peer -> paths.delivered(edition, new Path<>(peer, take.travelled())));
        }
        return body;
    }

    private Deadline within(Duration patience) {
        return Deadline.after(Comparators.min(patience, maxWait), ticker);
    }
}
