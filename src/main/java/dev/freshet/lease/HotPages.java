package dev.freshet.lease;

import dev.freshet.url.Eurl;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/**
 * The changed pages that are pushed in one round.
 *
 * @param pages the most wanted first
 * @param threshold the highest counter that was left out for want of room, or else the configured one
 */
public record HotPages(List<Eurl> pages, int threshold) {
    /**
     * The adaptive threshold: of the pages whose counters are above {@code least}, as many as the
     * round has room for, in the order of their counters.
     */
    public static HotPages choose(
            Collection<Eurl> changed,
            ToIntFunction<Eurl> counter,
            ToLongFunction<Eurl> size,
            int least,
            int maxPages,
            long maxBytes) {
        List<Eurl> ranked = changed.stream()
                .filter(page -> counter.applyAsInt(page) > least && size.applyAsLong(page) <= maxBytes)
                .sorted(Comparator.comparingInt(counter).reversed())
                .toList();
        long bytes = 0;
        for (int taken = 0; taken < ranked.size(); taken++) {
            bytes += size.applyAsLong(ranked.get(taken));
            if (taken >= maxPages || bytes > maxBytes) {
                return new HotPages(List.copyOf(ranked.subList(0, taken)), counter.applyAsInt(ranked.get(taken)));
            }
        }
        return new HotPages(ranked, least);
    }
}
