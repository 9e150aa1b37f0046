package dev.freshet.sim.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.sim.Model;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PowerCellTest {
    private static final Values SMALL = Values.defaults(Setup.ALL, true).with(Setup.CLIENTS, 5);

    /** No query and no update: each device only hears an empty IR of 17 bytes every 20 s, for 64.5 microjoules. */
    private static final Values IDLE = SMALL.with(Setup.THINK, 1e12).with(Setup.UPDATE_GAP, 1e12);

    private static Map<String, Double> run(Model model, Values values) {
        Trial trial = new Trial(1);
        model.run(values, trial);
        return trial.readings();
    }

    @Test
    void aBatteryPaysForPacketsAndBytes() {
        Battery battery = new Battery(SMALL);
        battery.receive(1_000_000);
        assertThat(battery.gauge()).isEqualTo(1);

        battery.refill(0.002);
        battery.send(100);
        battery.receive(1000);
        assertThat(battery.spentJoules()).isCloseTo((644 + 556) * 1e-6, within(1e-12));
        assertThat(battery.gauge()).isEqualTo(0.4);
        assertThat(battery.isFlat()).isFalse();

        battery.receive(2000);
        assertThat(battery.gauge()).isZero();
        assertThat(battery.isFlat()).isTrue();
    }

    /** The 16th IR after the warm-up, at 300 s, takes it past a millijoule. The device finds out at the next. */
    @Test
    void anIdleDeviceLivesByItsReports() {
        assertThat(run(new PowerCell(Delivery.FRESHET, Marking.NONE, true), IDLE.with(Setup.BATTERY, 0.001))
                        .get(Readings.LIFE))
                .isCloseTo(320, within(0.01));
    }

    /** A lone device's priority request has the channel to itself, so its delay is its service time. */
    @Test
    void anUnhinderedMissHasAStretchOfOne() {
        Values misses = SMALL.with(Setup.CLIENTS, 1)
                .with(Setup.PAGES, 100_000)
                .with(Setup.SKEW, 0.01)
                .with(Setup.UPDATE_GAP, 1e12);

        assertThat(run(new PowerCell(Delivery.FRESHET, Marking.NONE, false), misses)
                        .get(Readings.STRETCH))
                .isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @EnumSource
    void aChangeThatTheServerMissesFailsTheRun(Delivery delivery) {
        Trial trial = new Trial(1);
        trial.loop().every(10, () -> trial.oracle().update(0));

        assertThatThrownBy(() -> new PowerCell(delivery, Marking.VP, false).run(SMALL, trial))
                .isInstanceOf(StalePageException.class);
    }

    @ParameterizedTest
    @EnumSource
    void prefetchesBecomeHitsAndNothingStaleIsServed(Delivery delivery) {
        Values busy = SMALL.with(Setup.PAGES, 20).with(Setup.THINK, 5).with(Setup.DURATION, 2000);

        Map<String, Double> none = run(new PowerCell(delivery, Marking.NONE, false), busy);
        Map<String, Double> all = run(new PowerCell(delivery, Marking.ALL, false), busy);

        assertThat(none.get(Readings.PREFETCHES)).isZero();
        assertThat(all.get(Readings.HITS)).isGreaterThan(none.get(Readings.HITS) + 5);
    }
}
