package dev.freshet.mesh;

import java.util.Map;
import java.util.Optional;

/**
 * CachePath, after Yin and Cao: a node that relays a page remembers where it is, in place of the page itself. A path
 * names one edition, so an outdated one is never followed, and a wrong one costs only a request.
 *
 * @param <N> whom to ask: a neighbour, or any node where the network routes by itself
 */
public final class Paths<N> {
    private static final int CAPACITY = 10_000;

    /** The holder is so many hops away. */
    public record Path<N>(N via, int hops) {}

    private final Map<Edition, Path<N>> known = new Latest<>(CAPACITY);

    /** An offer came through. It is the latest word, and its taker is about to follow it. */
    public synchronized void offered(Edition edition, Path<N> toHolder) {
        known.put(edition, toHolder);
    }

    /** The page came through, on its way to a node that will keep it. The nearer of the two ends is remembered. */
    public synchronized void delivered(Edition edition, Path<N> toTaker) {
        known.merge(edition, toTaker, (old, fresh) -> old.hops() < fresh.hops() ? old : fresh);
    }

    public synchronized Optional<Path<N>> within(Edition edition, int hops) {
        return Optional.ofNullable(known.get(edition)).filter(path -> path.hops() <= hops);
    }

    /** The path led to nothing. */
    public synchronized void failed(Edition edition, Path<N> path) {
        known.remove(edition, path);
    }
}
