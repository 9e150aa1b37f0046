package dev.freshet.prefetch;

import java.util.List;
import java.util.Map;

/** Marks the pages that may be prefetched. */
public interface Policy {
    /**
     * The marked pages, the most deserving first.
     *
     * @param charge the share of the battery that is left, from 0 to 1
     */
    <K> List<K> mark(Map<K, Usage> pages, double charge);
}
