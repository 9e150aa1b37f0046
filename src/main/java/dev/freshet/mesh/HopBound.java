package dev.freshet.mesh;

import java.util.List;

/** How far a search may go: no further than the nearest copy on the way to the gateway. */
public final class HopBound {
    public static final int MAX = 16;

    private HopBound() {}

    /**
     * The bound that a validation teaches.
     *
     * @param holders for each node that its answer passed, from the gateway on, whether that has a valid copy
     * @param lastLink how many hops the asker's own link toward the gateway is worth; 1 where all links are alike
     */
    public static int learned(List<Boolean> holders, int lastLink) {
        int hops = 0;
        for (boolean holds : holders) {
            hops = holds ? 0 : hops + 1;
        }
        return Math.min(MAX, hops + lastLink);
    }
}
