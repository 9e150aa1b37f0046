package dev.freshet.geo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.url.Eurl;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
    private final Random random = new Random(3);

    @Test
    void adjustmentEvensOutACrowdedCentre() {
        List<Place> city = Stream.generate(
                        () -> new Place(52 + random.nextGaussian() / 10, 13 + random.nextGaussian() / 10))
                .limit(25_600)
                .toList();

        assertThat(fullestCell(Grid.even(Area.parse("51,12,53,14").orElseThrow(), 4), city))
                .isGreaterThan(3_000);
        assertThat(fullestCell(Grid.adjusted(city, 4), city)).isLessThan(150);
    }

    @Test
    void everyPlaceLiesInItsOwnBlocksAndNoOther() {
        List<Place> places =
                List.of(new Place(90, 180), new Place(-90, -180), new Place(0, 0), new Place(1.0000004, -7));
        for (Place crowd : places) {
            Grid grid = Grid.adjusted(List.of(crowd), 3);
            for (Place place : places) {
                for (int cell = 0; cell < 64; cell++) {
                    for (int level = 0; level <= 3; level++) {
                        Block block = Block.around(cell, level);
                        assertThat(grid.areaOf(block).contains(place))
                                .isEqualTo(block.equals(Block.around(grid.cellOf(place), level)));
                    }
                }
            }
        }
    }

    @Test
    void anAreaMayCrossTheAntimeridian() {
        Area fiji = Area.parse("-21, 176.5, -12, -178").orElseThrow();

        assertThat(fiji).hasToString("-21,176.5,-12,-178");
        assertThat(fiji.contains(new Place(-17, 179))).isTrue();
        assertThat(fiji.contains(new Place(-17, -178))).isTrue();
        assertThat(fiji.contains(new Place(-17, 0))).isFalse();
        assertThat(fiji.overlaps(Area.parse("-13,-179,0,0").orElseThrow())).isTrue();
        assertThat(fiji.overlaps(Area.parse("-13,-177,0,176").orElseThrow())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "1,2,3",
                "1,2,3,4,5",
                "3,2,1,4",
                "1,2,91,4",
                "1,-181,3,4",
                "NaN,2,3,4",
                "1e1,2,30,4",
                "1,2,3,"
            })
    void whatIsNoArea(String text) {
        assertThat(Area.parse(text)).isEmpty();
    }

    @Test
    void filtersErrAsSeldomAsTheFormulaSays() {
        int matches = 0;
        for (int round = 0; round < 1_000; round++) {
            Filter filter = new Filter(11, 3);
            for (int i = 0; i < 10; i++) {
                Eurl page = new Eurl(random.nextLong());
                filter.add(page);
                assertThat(filter.mightHold(page)).isTrue();
            }
            matches += (int) random.longs(100)
                    .mapToObj(Eurl::new)
                    .filter(filter::mightHold)
                    .count();
        }

        double expected = Math.pow(1 - Math.pow(1 - 1.0 / 88, 30), 3);
        assertThat(matches / 100_000.0).isBetween(expected * 0.9, expected * 1.1);
    }

    private static long fullestCell(Grid grid, List<Place> places) {
        return Collections.max(places.stream()
                .collect(Collectors.groupingBy(grid::cellOf, Collectors.counting()))
                .values());
    }
}
