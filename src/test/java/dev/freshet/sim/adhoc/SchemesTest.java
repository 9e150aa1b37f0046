package dev.freshet.sim.adhoc;

import static dev.freshet.sim.adhoc.NeighbourExperiment.CACHE;
import static dev.freshet.sim.adhoc.NeighbourExperiment.NODES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.PAGES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.QUERY_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.RANGE;
import static dev.freshet.sim.adhoc.NeighbourExperiment.SKEW;
import static dev.freshet.sim.adhoc.NeighbourExperiment.UPDATE_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.WARM_UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.sim.PageNames;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchemesTest {
    final Values brief = Values.defaults(new NeighbourExperiment().parameters(), true);

    static Map<String, Double> run(Scheme scheme, Values values) {
        Trial trial = new Trial(1);
        scheme.run(values, trial);
        return trial.readings();
    }

    @ParameterizedTest
    @EnumSource
    void everyQueryIsAnsweredAndNoneStaleWhileFewPagesChangeFast(Scheme scheme) {
        Map<String, Double> readings = run(
                scheme,
                brief.with(PAGES, 20)
                        .with(CACHE, 2)
                        .with(SKEW, 0)
                        .with(UPDATE_GAP, 2)
                        .with(QUERY_GAP, 20)
                        .with(WARM_UP, 0));

        assertThat(readings.get("unanswered"))
                .as("only those still under way at the end")
                .isBetween(0.0, 3.0);
        assertThat(readings.get("from-server")).isStrictlyBetween(10.0, 99.0);
    }

    @ParameterizedTest
    @EnumSource
    void aLoneClientPaysForItsPageAndLittleElse(Scheme scheme) {
        Map<String, Double> readings = run(
                scheme,
                brief.with(NODES, 2)
                        .with(RANGE, 9999)
                        .with(PAGES, 100_000)
                        .with(SKEW, 0)
                        .with(WARM_UP, 0));

        assertThat(readings.get("hops")).isEqualTo(1);
        assertThat(readings.get("delay")).as("10,000 bytes at 2 Mbit/s").isBetween(0.040, 0.045);
        assertThat(readings.get("server-energy")).as("1.9 uJ a byte").isBetween(19.0, 24.0);
    }

    @Test
    void anUnvalidatedCopyFailsTheRun() {
        World world = new World(brief.with(UPDATE_GAP, 1), new Trial(1));
        assertThatThrownBy(() -> world.run(query -> {
                    Item own = world.copyAt(query.node(), PageNames.eurl(query.page()));
                    world.answer(query, own == null ? world.current(query.page()) : own, query.node());
                }))
                .isInstanceOf(StalePageException.class);
    }
}
