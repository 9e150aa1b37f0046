package dev.freshet.sim.adhoc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who hears whom at one moment, and the shortest routes that follow from it. */
final class Links {
    private static final int NONE = -1;

    private final int[][] neighbours;

    /** For each destination that has been asked about, each node's next hop toward it. */
    private final Map<Integer, int[]> toward = new HashMap<>();

    Links(int[][] neighbours) {
        this.neighbours = neighbours;
    }

    int[] neighboursOf(int node) {
        return neighbours[node];
    }

    /** Both ends and the nodes between them; empty if there is no way. */
    List<Integer> route(int from, int to) {
        int[] next = toward.computeIfAbsent(to, this::nextHops);
        if (next[from] == NONE) {
            return List.of();
        }
        List<Integer> route = new ArrayList<>(List.of(from));
        for (int node = from; node != to; node = next[node]) {
            route.add(next[node]);
        }
        return route;
    }

    /** Negative if there is no way. */
    int hops(int from, int to) {
        return route(from, to).size() - 1;
    }

    private int[] nextHops(int destination) {
        int[] next = new int[neighbours.length];
        Arrays.fill(next, NONE);
        next[destination] = destination;
        int[] queue = new int[neighbours.length];
        queue[0] = destination;
        int size = 1;
        for (int head = 0; head < size; head++) {
            for (int neighbour : neighbours[queue[head]]) {
                if (next[neighbour] == NONE) {
                    next[neighbour] = queue[head];
                    queue[size++] = neighbour;
                }
            }
        }
        return next;
    }
}
