package dev.freshet.sim.areas;

import dev.freshet.geo.Block;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Place;
import dev.freshet.sim.Dice;
import dev.freshet.sim.PageNames;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What readers ask for: the cells of one block of the grid, and a cached page in each cell that has any. */
final class Requests {
    record Copy(int page, Eurl name) {}

    /** A block's copies, and their names by cell. */
    record Request(List<Copy> copies, Map<Integer, List<Eurl>> byCell) {}

    /** What the paper's three sizes of a request, 1, 2 and 4, are taken for. */
    enum Sizes {
        /** The cells along a side. */
        SIDES(0, 1, 2),
        /** The level p of a block of 2^p by 2^p cells. */
        LEVELS(1, 2, 4);

        private final int small;
        private final int middle;
        private final int large;

        Sizes(int small, int middle, int large) {
            this.small = small;
            this.middle = middle;
            this.large = large;
        }

        /** In the ratio 4 : 2 : 1. */
        int level(Dice dice) {
            int lot = dice.nextInt(7);
            return lot < 4 ? small : lot < 6 ? middle : large;
        }
    }

    /** The pages of cell c stand from {@code starts[c]} to before {@code starts[c + 1]}. */
    private final int[] pages;

    private final int[] starts;
    private final int[] fullestFirst;

    Requests(List<Place> places, Grid grid) {
        int cells = 1 << (2 * grid.order());
        int[] cellOf = places.stream().mapToInt(grid::cellOf).toArray();
        starts = new int[cells + 1];
        for (int cell : cellOf) {
            starts[cell + 1]++;
        }
        for (int cell = 0; cell < cells; cell++) {
            starts[cell + 1] += starts[cell];
        }
        pages = new int[cellOf.length];
        int[] next = starts.clone();
        for (int page = 0; page < cellOf.length; page++) {
            pages[next[cellOf[page]]++] = page;
        }
        fullestFirst = IntStream.range(0, cells)
                .boxed()
                .sorted(Comparator.comparingInt(cell -> -count(cell)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** How many pages the cell of a rank holds; the fullest has rank 0. */
    int countAt(int rank) {
        return count(fullestFirst[rank]);
    }

    Request draw(Sizes sizes, int workingSet, double workingShare, Dice dice) {
        int cell = fullestFirst[dice.hotOrCold(fullestFirst.length, workingSet, workingShare)];
        Request request = new Request(new ArrayList<>(), new TreeMap<>());
        Block.around(cell, sizes.level(dice)).cells().forEach(each -> {
            request.byCell().put(each, List.of());
            if (count(each) > 0) {
                int page = pages[starts[each] + dice.nextInt(count(each))];
                Copy copy = new Copy(page, PageNames.eurl(page));
                request.copies().add(copy);
                request.byCell().put(each, List.of(copy.name()));
            }
        });
        return request;
    }

    private int count(int cell) {
        return starts[cell + 1] - starts[cell];
    }
}
