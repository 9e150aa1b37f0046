package dev.freshet.prefetch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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
        ranked.sort(
                (a, b) -> Double.compare(b.getValue().accesses(), a.getValue().accesses()));
        List<K> marked = new ArrayList<>();
        for (int rank = 0; rank < ranked.size(); rank++) {
            Map.Entry<K, Usage> page = ranked.get(rank);
            if (charge > lowCharge || rank < favourites || page.getValue().par() <= beta) {
                marked.add(page.getKey());
            }
        }
        return marked;
    }
}
