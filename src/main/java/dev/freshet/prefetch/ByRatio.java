package dev.freshet.prefetch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * PAR. While power is plentiful every page is prefetched. Once it is not, those with a ratio above
 * {@code beta} are left out, unless they are among the {@code favourites} that are read most.
 *
 * @param lowCharge at or below this, power is a concern; 1 makes it always so
 */
public record ByRatio(double beta, int favourites, double lowCharge) implements Policy {
    @Override
    public <K> List<K> mark(Map<K, Usage> pages, double charge) {
        List<Map.Entry<K, Usage>> ranked = new ArrayList<>(pages.entrySet());
        ranked.sort(Map.Entry.comparingByValue(
                Comparator.comparingDouble(Usage::accesses).reversed()));
        return IntStream.range(0, ranked.size())
                .filter(rank -> charge > lowCharge
                        || rank < favourites
                        || ranked.get(rank).getValue().par() <= beta)
                .mapToObj(rank -> ranked.get(rank).getKey())
                .toList();
    }
}
