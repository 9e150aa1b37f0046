package dev.freshet.peer;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** What the mesh counts. */
final class MeshMeters {
    final Counter borrowed;
    final Counter downloaded;
    final Counter borrowedBytes;
    final Counter lentBytes;
    final Counter searches;
    final Counter pathsFollowed;
    final Counter lies;
    final Counter timeouts;
    final Counter forged;
    final Counter replayed;
    final Counter duplicates;
    final Counter limited;
    private final MeterRegistry registry;

    MeshMeters(MeterRegistry registry) {
        this.registry = registry;
        String pages = "Pages that were looked for among peers, by where they came from";
        borrowed = counter("pages", pages, "source", "peer");
        downloaded = counter("pages", pages, "source", "upstream");
        String bytes = "Bytes of pages that came from peers, or went to them";
        borrowedBytes = counter("bytes", bytes, "direction", "borrowed");
        lentBytes = counter("bytes", bytes, "direction", "lent");
        searches = counter("searches", "Searches that this edge started");
        pathsFollowed = counter("path.hits", "Pages borrowed along a remembered path, without a search");
        lies = counter("lies", "False answers from peers");
        timeouts = counter("timeouts", "Searches and pages for which a peer took too long");
        String refused = "Requests from peers that were turned down";
        forged = counter("refused", refused, "reason", "forged");
        replayed = counter("refused", refused, "reason", "replayed");
        duplicates = counter("refused", refused, "reason", "duplicate");
        limited = counter("refused", refused, "reason", "limit");
    }

    void watch(List<Peer> peers) {
        Gauge.builder(
                        "freshet.mesh.peers",
                        () -> peers.stream().filter(Peer::isUp).count())
                .description("Peers that answer, and are not shunned")
                .register(registry);
    }

    private Counter counter(String name, String description, String... tags) {
        return Counter.builder("freshet.mesh." + name)
                .description(description)
                .tags(tags)
                .register(registry);
    }
}
