package dev.freshet.geo;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Cuts the world into 2<sup>order</sup> columns and as many rows. The outer cells reach to its ends. */
public final class Grid {
    public static final int MAX_ORDER = 8;

    private final int order;

    /** Where each column and row but the first begins, rising. */
    private final int[] meridians;

    private final int[] parallels;

    Grid(int order, int[] meridians, int[] parallels) {
        if (!rises(meridians, Area.ANTIMERIDIAN) || !rises(parallels, Area.POLE)) {
            throw new IllegalArgumentException("a grid's lines must rise, within the world");
        }
        this.order = order;
        this.meridians = meridians;
        this.parallels = parallels;
    }

    /** Cells of one size, over bounds that do not cross the 180th meridian. */
    public static Grid even(Area bounds, int order) {
        if (bounds.west() > bounds.east()) {
            throw new IllegalArgumentException("a grid's bounds cannot cross the 180th meridian");
        }
        long width = (long) bounds.east() - bounds.west();
        long height = (long) bounds.north() - bounds.south();
        return new Grid(
                order,
                lines(order, Area.ANTIMERIDIAN, i -> bounds.west() + (int) ((width * i) >> order)),
                lines(order, Area.POLE, i -> bounds.south() + (int) ((height * i) >> order)));
    }

    /** Grid adjustment: each column holds an equal share of the places, and so does each row. */
    public static Grid adjusted(Collection<Place> places, int order) {
        if (places.isEmpty()) {
            return even(Area.WORLD, order);
        }
        return new Grid(
                order,
                lines(order, Area.ANTIMERIDIAN, quantiles(places, Place::longitude, order)),
                lines(order, Area.POLE, quantiles(places, Place::latitude, order)));
    }

    public int order() {
        return order;
    }

    public int cellOf(Place place) {
        return Block.cell(strip(meridians, place.longitude()), strip(parallels, place.latitude()));
    }

    /** Exactly the places whose cells are in the block. */
    public Area areaOf(Block block) {
        int column = block.column();
        int row = block.row();
        int more = (1 << block.level()) - 1;
        return new Area(
                row == 0 ? -Area.POLE : parallels[row - 1],
                column == 0 ? -Area.ANTIMERIDIAN : meridians[column - 1],
                row + more == parallels.length ? Area.POLE : parallels[row + more] - 1,
                column + more == meridians.length ? Area.ANTIMERIDIAN : meridians[column + more] - 1);
    }

    /** The meridians, then the parallels. */
    IntStream lines() {
        return IntStream.concat(Arrays.stream(meridians), Arrays.stream(parallels));
    }

    static int linesEachWay(int order) {
        if (order < 1 || order > MAX_ORDER) {
            throw new IllegalArgumentException("a grid's order must be between 1 and " + MAX_ORDER);
        }
        return (1 << order) - 1;
    }

    private static IntUnaryOperator quantiles(Collection<Place> places, ToDoubleFunction<Place> axis, int order) {
        int[] sorted =
                places.stream().mapToDouble(axis).mapToInt(Area::micro).sorted().toArray();
        return i -> sorted[(int) (((long) sorted.length * i) >> order)];
    }

    /** Lines that would coincide are moved apart, so that no cell is without extent. */
    private static int[] lines(int order, int end, IntUnaryOperator wanted) {
        int[] lines = new int[linesEachWay(order)];
        int previous = -end;
        for (int i = 0; i < lines.length; i++) {
            lines[i] = Math.min(Math.max(previous + 1, wanted.applyAsInt(i + 1)), end - (lines.length - 1 - i));
            previous = lines[i];
        }
        return lines;
    }

    private static int strip(int[] lines, double degrees) {
        int at = Arrays.binarySearch(lines, Area.micro(degrees));
        return at >= 0 ? at + 1 : -at - 1;
    }

    private static boolean rises(int[] lines, int end) {
        return IntStream.range(0, lines.length)
                .allMatch(i -> lines[i] > (i == 0 ? -end : lines[i - 1]) && lines[i] <= end);
    }
}
