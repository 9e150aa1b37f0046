package dev.freshet.geo;

import java.util.Arrays;

/** All that a reader must know to find its filters in a cycle. */
public final class Plan {
    /** So that the longest filter fits a datagram. */
    public static final int MAX_FILTER_BITS = 2_048;

    /**
     * The filters' size.
     *
     * @param bits of a single cell's filter, in whole bytes
     * @param variable whether a block of level p gets p + 1 times as many
     */
    public record Filters(int bits, int hashes, boolean variable) {
        public Filters {
            if (bits < Byte.SIZE || bits > MAX_FILTER_BITS || bits % Byte.SIZE != 0) {
                throw new IllegalArgumentException("filter-bits must be a multiple of 8, up to " + MAX_FILTER_BITS);
            }
            if (hashes < 1 || hashes > Filter.MAX_HASHES) {
                throw new IllegalArgumentException("hashes must be between 1 and " + Filter.MAX_HASHES);
            }
        }

        int length(Block block) {
            return bits / Byte.SIZE * (variable ? block.level() + 1 : 1);
        }
    }

    private final Grid grid;
    private final Layout layout;
    private final Filters filters;
    private final int[] offsets;
    private final int id;

    public Plan(Grid grid, Layout layout, Filters filters) {
        if (grid.order() != layout.order()) {
            throw new IllegalArgumentException("the layout is for a grid of another order");
        }
        this.grid = grid;
        this.layout = layout;
        this.filters = filters;
        this.offsets = new int[layout.slots() + 1];
        for (int slot = 0; slot < layout.slots(); slot++) {
            offsets[slot + 1] = offsets[slot] + filters.length(layout.block(slot));
        }
        this.id = AreaCodec.planId(grid, layout, filters);
    }

    public Grid grid() {
        return grid;
    }

    public Layout layout() {
        return layout;
    }

    public Filters filters() {
        return filters;
    }

    /** Names the plan in fragments. */
    public int id() {
        return id;
    }

    /** The bytes of all filters of a cycle. One byte is the paper's unit of time. */
    public int length() {
        return offset(layout.slots());
    }

    /** The bytes of the filters before a slot. */
    public int offset(int slot) {
        return offsets[slot];
    }

    public Area areaOf(int slot) {
        return grid.areaOf(layout.block(slot));
    }

    /** The first slot that begins at or after an offset; past the last, the number of slots. */
    int slotFrom(int offset) {
        int at = Arrays.binarySearch(offsets, offset);
        return at >= 0 ? at : -at - 1;
    }

    /** A slot's filter within the bytes of the slots from {@code first} on. */
    Filter filter(byte[] bytes, int first, int slot) {
        return new Filter(bytes, offsets[slot] - offsets[first], offsets[slot + 1] - offsets[slot], filters.hashes());
    }
}
