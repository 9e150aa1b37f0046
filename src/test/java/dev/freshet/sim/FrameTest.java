package dev.freshet.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FrameTest {
    private final Trial trial = new Trial(1);
    private final EventLoop loop = trial.loop();
    private final Oracle oracle = trial.oracle();

    @Test
    void eventsRunByTimeAndThenInTheOrderGiven() {
        List<String> seen = new ArrayList<>();
        loop.after(2, () -> seen.add("b"));
        loop.after(2, () -> seen.add("c"));
        loop.after(1, () -> seen.add("a at " + loop.seconds()));
        loop.after(4, () -> seen.add("late"));

        loop.runFor(3);

        assertThat(seen).containsExactly("a at 1.0", "b", "c");
        assertThat(loop.nanos()).isEqualTo(3_000_000_000L);
    }

    @Test
    void aModelThatOnlyQueuesIsStopped() {
        assertThatThrownBy(() -> IntStream.range(0, 3_000_000).forEach(i -> loop.after(1, loop::stop)))
                .hasMessageContaining("overloaded");
    }

    @Test
    void theDistributionsHaveTheirMeans() {
        Dice dice = trial.dice("any");
        IntSupplier zipf = dice.zipf(3, 1);
        AtomicInteger arrivals = new AtomicInteger();
        loop.poisson(50, dice, arrivals::incrementAndGet);
        loop.runFor(1_000);

        assertThat(arrivals.get()).isCloseTo(50_000, within(1_000));
        assertThat(IntStream.generate(zipf)
                        .limit(11_000)
                        .filter(rank -> rank == 0)
                        .count())
                .isCloseTo(6_000, within(200L));
        assertThat(IntStream.range(0, 10_000)
                        .filter(i -> dice.hotOrCold(100, 10, 0.9) < 10)
                        .count())
                .isCloseTo(9_000, within(150L));
    }

    @Test
    void aStreamDependsOnItsSeedAndNameAlone() {
        trial.dice("other").nextLong();
        assertThat(trial.dice("updates").nextLong())
                .isEqualTo(new Trial(1).dice("updates").nextLong())
                .isNotEqualTo(new Trial(2).dice("updates").nextLong())
                .isNotEqualTo(new Trial(1).dice("queries").nextLong());
    }

    @Test
    void theOracleAllowsOnlyWhatWasCurrentWhenTheReaderAsked() {
        loop.after(5, () -> oracle.update(7));
        loop.runFor(10);

        oracle.served(7, 0, EventLoop.toNanos(4));
        oracle.served(7, 1, loop.nanos());
        assertThatThrownBy(() -> oracle.served(7, 0, EventLoop.toNanos(6)))
                .isInstanceOf(StalePageException.class)
                .hasMessage("page 7 was served at 10.000 s in a version that was replaced at 5.000 s");
    }

    @Test
    void aStalePageFailsTheWholePlanAndNamesItsRun() {
        record Careless() implements Model, Experiment {
            @Override
            public Cost cost(Values values) {
                return new Cost(0, 0);
            }

            @Override
            public void run(Values values, Trial trial) {
                trial.oracle().update(0);
                trial.oracle().served(0, 0, 1);
            }

            @Override
            public Paper paper() {
                return new Paper("999", "", "");
            }

            @Override
            public List<Parameter> parameters() {
                return List.of();
            }

            @Override
            public void plan(Plan plan) {
                plan.runs(this, plan.values());
            }
        }

        assertThatThrownBy(() -> new Runner(3, 1, 2).run(Plan.of(new Careless(), true, Map.of()), (done, total) -> {}))
                .hasMessageStartingWith("A stale page was served in paper 999 (Careless[], run 1 of seed 3): page 0");
    }

    @Test
    void anIntervalIsStudents() {
        Estimate estimate = Estimate.of(seed -> seed + 1, 5);

        assertThat(estimate.mean()).isEqualTo(3);
        assertThat(estimate.margin()).isCloseTo(1.9632, within(1e-4));
        assertThat(Estimate.of(seed -> 4, 1).margin()).isNaN();
        assertThat(Estimate.of(seed -> 1.0 / seed, 2).mean()).isNaN();
    }
}
