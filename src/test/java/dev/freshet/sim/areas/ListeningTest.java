package dev.freshet.sim.areas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.freshet.geo.Cycle;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Layout;
import dev.freshet.geo.Plan;
import dev.freshet.report.Stamp;
import dev.freshet.sim.Dice;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListeningTest {
    private static final Values SMALL =
            Values.defaults(new AreaExperiment().parameters(), true).with(AreaExperiment.REQUESTS, 5000);
    private static final Scheme FASM = new Scheme(Layout.Method.FASM, 0, 88, false);

    @Test
    void fasmWaitsHalfACycleAndWakesOnce() {
        Trial trial = new Trial(1);
        new Listening(true, Requests.Sizes.SIDES, List.of(FASM)).run(SMALL, trial);

        assertThat(trial.readings().get(FASM.reading(Listening.SECONDS)))
                .isCloseTo(1024 * 11 * 2e-5 / 2, withinPercentage(3));
        assertThat(trial.readings().get(FASM.reading(Listening.FRAGMENTS))).isBetween(1.0, 1.01);
        assertThat(trial.oracle().answers()).isGreaterThan(5000);
    }

    @Test
    void countsFallWithRankAndAdjustmentEvensThem() {
        City city = new City(5, 100_000, new Dice(1));
        Requests even = new Requests(city.places(), city.grid(false));

        assertThat((double) even.countAt(0) / even.countAt(9)).isCloseTo(10, withinPercentage(10));
        assertThat(new Requests(city.places(), city.grid(true)).countAt(0)).isLessThan(even.countAt(0) / 10);
    }

    @Test
    void aCycleThatMissesAChangeFailsTheRun() {
        Trial trial = new Trial(1);
        City city = new City(4, 10_000, trial.dice("map"));
        Grid grid = city.grid(true);
        Requests.Request request =
                new Requests(city.places(), grid).draw(Requests.Sizes.SIDES, 1, 1, trial.dice("requests"));
        trial.oracle().update(request.copies().get(0).page());
        Cycle empty = new Cycle(
                new Plan(grid, new Layout(FASM.method(), 4, 0), new Plan.Filters(88, 1, false)), 0, new Stamp(1, 1));

        assertThatThrownBy(() -> Listening.listen(FASM, empty, List.of(request), new long[] {1}, trial))
                .isInstanceOf(StalePageException.class);
    }
}
