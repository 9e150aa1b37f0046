package dev.freshet.geo;

import java.util.stream.IntStream;

/**
 * A square of 2<sup>level</sup> by 2<sup>level</sup> cells of a grid. Cells are numbered along the Z curve, on
 * which those of any block follow one another.
 */
public record Block(int firstCell, int level) {
    public Block {
        if (level < 0 || level > Grid.MAX_ORDER || firstCell < 0 || firstCell % (1 << (2 * level)) != 0) {
            throw new IllegalArgumentException("no block of level " + level + " starts at cell " + firstCell);
        }
    }

    /** The number of the cell in a column and a row: their bits in turn, the column's first. */
    public static int cell(int column, int row) {
        int cell = 0;
        for (int bit = 0; bit < Grid.MAX_ORDER; bit++) {
            cell |= (((column >> bit) & 1) << (2 * bit + 1)) | (((row >> bit) & 1) << (2 * bit));
        }
        return cell;
    }

    /** The block of a level that holds a cell. */
    public static Block around(int cell, int level) {
        return new Block(cell >> (2 * level) << (2 * level), level);
    }

    public int column() {
        return everyOtherBit(firstCell >> 1);
    }

    public int row() {
        return everyOtherBit(firstCell);
    }

    public IntStream cells() {
        return IntStream.range(firstCell, firstCell + (1 << (2 * level)));
    }

    private static int everyOtherBit(int bits) {
        int packed = 0;
        for (int bit = 0; bit < Grid.MAX_ORDER; bit++) {
            packed |= ((bits >> (2 * bit)) & 1) << bit;
        }
        return packed;
    }
}
