package dev.freshet.sim.areas;

import dev.freshet.geo.Area;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Place;
import dev.freshet.sim.Dice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * A generated map, in place of the paper's, which is not public. The places in a mesh are in inverse proportion to its
 * rank, as the paper says of its own. Rank rises, unevenly, with the distance from the centre.
 */
final class City {
    /** The paper's mesh is 32 seconds of arc wide and high. */
    private static final double MESH_DEGREES = 32.0 / 3600;

    /** Of the logarithm of the factor by which a mesh seems nearer to the centre or farther than it is. */
    private static final double UNEVENNESS = 0.5;

    private final int order;
    private final List<Place> places;

    City(int order, int count, Dice dice) {
        this.order = order;
        int side = 1 << order;
        double[] remoteness = new double[side * side];
        for (int mesh = 0; mesh < remoteness.length; mesh++) {
            int column = mesh % side;
            int row = mesh / side;
            double distance = StrictMath.hypot(column + 0.5 - side / 2.0, row + 0.5 - side / 2.0);
            remoteness[mesh] = distance * StrictMath.exp(UNEVENNESS * dice.nextGaussian());
        }
        int[] byRank = IntStream.range(0, remoteness.length)
                .boxed()
                .sorted(Comparator.comparingDouble(mesh -> remoteness[mesh]))
                .mapToInt(Integer::intValue)
                .toArray();
        IntSupplier ranks = dice.zipf(byRank.length, 1);
        this.places = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            int mesh = byRank[ranks.getAsInt()];
            int row = mesh / side;
            places.add(new Place(
                    (row + dice.nextDouble()) * MESH_DEGREES, (mesh % side + dice.nextDouble()) * MESH_DEGREES));
        }
    }

    /** The place of each page, by its number. */
    List<Place> places() {
        return places;
    }

    Grid grid(boolean adjusted) {
        int extent = (int) Math.round((1 << order) * MESH_DEGREES * 1e6);
        return adjusted ? Grid.adjusted(places, order) : Grid.even(new Area(0, 0, extent, extent), order);
    }
}
