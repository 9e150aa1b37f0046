package dev.freshet.upstream;

import dev.freshet.config.EdgeProperties;
import dev.freshet.lease.HotPages;
import dev.freshet.prefetch.BroadcastList;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import dev.freshet.web.Refills;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs the rounds: renders each requested or hot page once, and then names it to the listening edges. */
final class Pusher {
    private final EdgeProperties settings;
    private final Registrar registrar;
    private final BroadcastList requests;
    private final Outdated outdated;
    private final Refiller refiller;
    private final Rounds rounds;

    /** What is left of one round's allowance. */
    private final class Room {
        int pages = settings.pushPages();
        long bytes = settings.pushSize().toBytes();

        /** The first page always fits, or a large one would hold up the list for good. */
        boolean take(Eurl page) {
            long size = outdated.size(page);
            if (pages == 0 || (size > bytes && pages < settings.pushPages())) {
                return false;
            }
            pages--;
            bytes -= size;
            return true;
        }
    }

    Pusher(
            EdgeProperties settings,
            Registrar registrar,
            BroadcastList requests,
            Outdated outdated,
            Refiller refiller,
            Rounds rounds) {
        this.settings = settings;
        this.registrar = registrar;
        this.requests = requests;
        this.outdated = outdated;
        this.refiller = refiller;
        this.rounds = rounds;
    }

    /** Pages that edges have asked for go first, and hot ones get the room that is left. */
    Duration round() {
        Optional<Stamp> asOf = registrar.catchUp();
        if (asOf.isPresent()) {
            Room room = new Room();
            List<Eurl> pages = new ArrayList<>(requests.take(room::take));
            Map<Eurl, Integer> counts = registrar.takeChanged();
            pages.forEach(counts::remove);
            pages.addAll(HotPages.choose(
                            counts.keySet(),
                            page -> counts.getOrDefault(page, 0),
                            outdated::size,
                            settings.hotThreshold(),
                            room.pages,
                            room.bytes)
                    .pages());
            if (!pages.isEmpty()) {
                Refiller.letChangesSettle();
            }
            List<Eurl> ready = pages.stream().filter(this::render).toList();
            if (!ready.isEmpty()) {
                rounds.publish(asOf.get(), ready);
            }
        }
        return settings.pushInterval();
    }

    /** A page that this node never had is listed all the same: the edges' misses then share one render. */
    private boolean render(Eurl page) {
        Set<Refills.Name> names = outdated.take(page);
        boolean any = names.isEmpty();
        for (Refills.Name name : names) {
            any |= refiller.refill(name);
        }
        return any;
    }
}
