package dev.freshet.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which block's filter goes in which slot of a cycle, by the schedules of Tagashira and others, <i>Probabilistic
 * Broadcast-Based Cache Invalidation Scheme for Location Dependent Data in Mobile Environments</i>.
 *
 * <p>The grid is split into groups, and the cycle into subcycles. Each subcycle covers every cell once, but each
 * group at a level of its own, which falls by one from subcycle to subcycle and then starts again at the coarsest.
 */
public final class Layout {
    public enum Method {
        /** Avoids fragments: every cell's own filter, along the Z curve, in one subcycle. */
        FASM,
        /** Balances waiting against fragments: the groups follow one another. */
        MBSM,
        /** Waits least: the groups' filters are spread evenly among each other. */
        MASM
    }

    public static final int MAX_DEPTH = 2;

    private final Method method;
    private final int order;
    private final int depth;
    private final int groupLevel;
    private final List<Block> blocks = new ArrayList<>();

    /** By subcycle, group, and the block's rank in its group. */
    private final int[][][] slots;

    /**
     * Lays out a cycle.
     *
     * @param order the paper's n: the grid has 2^n columns
     * @param depth the paper's i: there are 2^i subcycles. FASM has one, whatever this says.
     */
    public Layout(Method method, int order, int depth) {
        this.method = method;
        this.order = order;
        this.depth = method == Method.FASM ? 0 : depth;
        this.groupLevel = order - (this.depth + 1) / 2;
        if (method != Method.FASM && (depth < 1 || depth > MAX_DEPTH)) {
            throw new IllegalArgumentException("depth must be between 1 and " + MAX_DEPTH);
        }
        if (order < 1 || order > Grid.MAX_ORDER || groupLevel < subcycles() - 1) {
            int least = Math.max(1, order - groupLevel + subcycles() - 1);
            throw new IllegalArgumentException("order must be between " + least + " and " + Grid.MAX_ORDER);
        }
        this.slots = IntStream.range(0, subcycles()).mapToObj(this::layOut).toArray(int[][][]::new);
    }

    public Method method() {
        return method;
    }

    public int order() {
        return order;
    }

    public int depth() {
        return depth;
    }

    public int subcycles() {
        return 1 << depth;
    }

    /** In the whole cycle. */
    public int slots() {
        return blocks.size();
    }

    /** Every subcycle has as many. */
    public int slotsPerSubcycle() {
        return slots() / subcycles();
    }

    public Block block(int slot) {
        return blocks.get(slot);
    }

    /** The slot that covers a cell in a subcycle. */
    public int slotOf(int cell, int subcycle) {
        int group = cell >> (2 * groupLevel);
        return slots[subcycle][group][(cell - (group << (2 * groupLevel))) >> (2 * level(group, subcycle))];
    }

    /** The first slot from {@code from} on that covers a cell. Both count on through the following cycles. */
    public long nextSlot(int cell, long from) {
        for (long turn = from / slotsPerSubcycle(); ; turn++) {
            long slot = turn / subcycles() * slots() + slotOf(cell, (int) (turn % subcycles()));
            if (slot >= from) {
                return slot;
            }
        }
    }

    private int level(int group, int subcycle) {
        return Math.floorMod(group - subcycle, subcycles());
    }

    private int[][] layOut(int subcycle) {
        int[][] groups = new int[1 << (2 * (order - groupLevel))][];
        Arrays.setAll(groups, group -> new int[1 << (2 * (groupLevel - level(group, subcycle)))]);
        if (method == Method.MASM) {
            int longest = 1 << (2 * groupLevel);
            for (int step = 1; step <= longest; step++) {
                for (int group = 0; group < groups.length; group++) {
                    int stride = longest / groups[group].length;
                    if (step % stride == 0) {
                        groups[group][step / stride - 1] = append(subcycle, group, step / stride - 1);
                    }
                }
            }
        } else {
            for (int group = 0; group < groups.length; group++) {
                for (int rank = 0; rank < groups[group].length; rank++) {
                    groups[group][rank] = append(subcycle, group, rank);
                }
            }
        }
        return groups;
    }

    private int append(int subcycle, int group, int rank) {
        int level = level(group, subcycle);
        blocks.add(new Block((group << (2 * groupLevel)) + (rank << (2 * level)), level));
        return blocks.size() - 1;
    }
}
