package dev.freshet.attribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.attribution.SimulatedSite.Fault;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each 32 seeds in a row give every mix of a site's traits. For more than that: {@code -Dseeds=1000}. */
class SimulationTest {
    private static final Duration LENGTH = Duration.ofMinutes(2);

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 32));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noDependencyIsLostAndMostRequestsAreHits(long seed) {
        SimulatedSite site = new SimulatedSite(seed, Fault.NONE).run(LENGTH);

        assertThat(site.lost).as("%s", site.traits).isEmpty();
        assertThat(site.hits).as("%s", site.traits).isGreaterThan(site.requests * 3 / 4);
        assertThat(site.trials()).isLessThan(20);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void theOracleCatchesAPlantedFault(Fault fault) {
        assertThat(LongStream.range(0, 16)
                        .anyMatch(seed ->
                                !new SimulatedSite(seed, fault).run(LENGTH).lost.isEmpty()))
                .isTrue();
    }
}
