package dev.freshet.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.geo.Layout.Method;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LayoutTest {
    private static final Stamp TO = new Stamp(1, 1);

    @Test
    void fasmFollowsThePapersOrder() {
        Layout layout = new Layout(Method.FASM, 2, 0);

        assertThat(IntStream.range(0, layout.slots())
                        .mapToObj(layout::block)
                        .map(block -> block.column() + "" + block.row()))
                .containsExactly("00 01 10 11 02 03 12 13 20 21 30 31 22 23 32 33".split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({"FASM, 2, 1, 256", "MBSM, 2, 4, 85", "MASM, 2, 4, 85", "MBSM, 1, 2, 160", "MASM, 1, 2, 160"})
    void subcyclesOfASixteenBySixteenGrid(Method method, int depth, int subcycles, int slots) {
        Layout layout = new Layout(method, 4, depth);

        assertThat(layout.subcycles()).isEqualTo(subcycles);
        assertThat(layout.slotsPerSubcycle()).isEqualTo(slots);
        for (int subcycle = 0; subcycle < subcycles; subcycle++) {
            for (int cell = 0; cell < 256; cell++) {
                int slot = layout.slotOf(cell, subcycle);
                assertThat(slot / slots).isEqualTo(subcycle);
                assertThat(layout.block(slot).cells()).contains(cell);
            }
        }
    }

    @Test
    void theFirstGroupGoesFromFinestToCoarsestAndBack() {
        Layout layout = new Layout(Method.MBSM, 4, 2);

        assertThat(IntStream.range(0, 4)
                        .map(subcycle ->
                                layout.block(layout.slotOf(0, subcycle)).level()))
                .containsExactly(0, 3, 2, 1);
        assertThat(layout.block(64)).isEqualTo(new Block(Block.cell(0, 8), 1));
    }

    @Test
    void masmSpreadsTheGroupsAmongEachOther() {
        Layout layout = new Layout(Method.MASM, 4, 2);

        assertThat(IntStream.range(0, 10).map(slot -> layout.block(slot).level()))
                .containsExactly(0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    }

    @Test
    void aGridTooSmallForItsSubcyclesIsRefused() {
        assertThatThrownBy(() -> new Layout(Method.MBSM, 3, 2)).hasMessage("order must be between 4 and 8");
    }

    @Test
    void fasmAtThePapersSizeWaitsHalfACycle() {
        Cycle cycle = cycle(Method.FASM, 8, false);
        Random random = new Random(1);

        double mean = IntStream.range(0, 10_000)
                .mapToLong(unused -> Reception.of(cycle, random.nextLong(), Map.of(random.nextInt(65_536), List.of()))
                        .accessTime())
                .average()
                .orElseThrow();

        assertThat(cycle.plan().length()).isEqualTo(65_536 * 11);
        assertThat(mean).isBetween(353_000.0, 367_000.0);
    }

    @Test
    void variableFiltersGrowWithTheLevel() {
        assertThat(cycle(Method.MBSM, 4, true).plan().length()).isEqualTo(4 * (64 * 11 + 16 * 22 + 4 * 33 + 44));
    }

    @Test
    void aCoarseMaybeWaitsForEachFinerFilterAndTheFinestAsks() {
        Cycle cycle = cycle(Method.MBSM, 4, false);
        Eurl changed = new Eurl(1);
        Eurl unchanged = new Eurl(2L << 32);
        cycle.add(changed, new Place(-89, -179));
        int secondSubcycle = 85 * 11;

        assertThat(Reception.of(cycle, secondSubcycle, Map.of(0, List.of(unchanged))))
                .isEqualTo(new Reception(11, 1, 11, List.of()));
        assertThat(Reception.of(cycle, secondSubcycle, Map.of(0, List.of(unchanged, changed))))
                .isEqualTo(new Reception(3 * 85 * 11 + 11, 4, 44, List.of(changed)));
    }

    @ParameterizedTest
    @CsvSource({"FASM, 1", "MBSM, 1", "MASM, 4"})
    void fragmentsOfSixteenNeighbours(Method method, int fragments) {
        Map<Integer, List<Eurl>> range =
                new Block(0, 2).cells().boxed().collect(Collectors.toMap(cell -> cell, cell -> List.of()));

        assertThat(Reception.of(cycle(method, 4, false), 0, range).fragments()).isEqualTo(fragments);
    }

    @ParameterizedTest
    @EnumSource
    void fragmentsCarryEveryFilterOnce(Method method) throws BadReportException {
        Cycle cycle = cycle(method, 6, true);
        Random random = new Random(2);
        for (int i = 0; i < 5_000; i++) {
            cycle.add(new Eurl(random.nextLong()), new Place(random.nextDouble(-90, 90), random.nextDouble(-180, 180)));
        }
        Plan plan = AreaCodec.decodePlan(AreaCodec.encode(cycle.plan()));

        int next = 0;
        for (int subcycle = 0; subcycle < plan.layout().subcycles(); subcycle++) {
            for (Fragment sent : cycle.fragments(subcycle)) {
                Fragment fragment = AreaCodec.decodeFragment(AreaCodec.encode(sent));
                for (int slot : fragment.slots(plan).toArray()) {
                    assertThat(slot).isEqualTo(next++);
                    assertThat(fragment.filter(plan, slot).toBytes())
                            .isEqualTo(cycle.filter(slot).toBytes());
                }
            }
        }
        assertThat(next).isEqualTo(plan.layout().slots());
    }

    private static Cycle cycle(Method method, int order, boolean variable) {
        return new Cycle(
                new Plan(Grid.even(Area.WORLD, order), new Layout(method, order, 2), new Plan.Filters(88, 1, variable)),
                0,
                TO);
    }
}
