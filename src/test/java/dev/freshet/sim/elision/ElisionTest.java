package dev.freshet.sim.elision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.report.Report;
import dev.freshet.report.Segment;
import dev.freshet.sim.Model;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ElisionTest {
    private final Values small = Values.defaults(Workload.PARAMETERS, true).with(Workload.PAGES, 1_000);

    @Test
    void theOracleFailsAClientThatOverlooksEntriesWithoutATimestamp() {
        CellRun.Readers broken = (server, trial, capacity) -> new Reader(server, trial, capacity) {
            @Override
            void hear(Report report) {
                List<Segment> stampedOnly = report.segments().stream()
                        .map(s -> new Segment(
                                s.from(),
                                s.to(),
                                s.dropBefore(),
                                s.keyBits(),
                                s.entries().stream()
                                        .filter(Segment.Entry::queried)
                                        .toList()))
                        .toList();
                super.hear(new Report(report.kind(), report.epoch(), report.from(), stampedOnly));
            }
        };

        assertThatThrownBy(new CellRun(small, new Trial(1), broken)::run).isInstanceOf(StalePageException.class);
    }

    @Test
    void theRealClientPassesTheSameRun() {
        Trial trial = run(new Cell(), small);

        assertThat(trial.oracle().answers()).isGreaterThan(1_000);
        assertThat(trial.readings())
                .containsEntry(Scheme.TS.needlessDrops(), 0.0)
                .containsEntry(Scheme.TS_ELIDED.needlessDrops(), 0.0);
    }

    @Test
    void elisionSavesTwoFifthsAndTheCompactCodingFourFifths() {
        Map<String, Double> read = run(
                        new Cell(), small.with(Workload.PAGES, 100_000).with(Workload.DURATION, 1_000))
                .readings();
        double ts = read.get(Scheme.TS.bytes());

        assertThat(ts).as("400 entries of 16 bytes").isCloseTo(6_400, within(600.0));
        assertThat(read.get(Scheme.TS_ELIDED.bytes())).isLessThan(0.6 * ts);
        assertThat(read.get(Scheme.TS_COMPACT.bytes())).isLessThan(0.2 * ts);
    }

    @Test
    void theShareAgreesWithItsClosedForm() {
        Values values = Values.defaults(Workload.PARAMETERS, false).with(Workload.CLIENTS, 150);
        double queriesOfAHotPage = 150 * 0.9 / 10_000 * 20;
        double expected = 90 * (1 - (1 - Math.exp(-queriesOfAHotPage)) / queriesOfAHotPage);

        assertThat(run(new QueriedShare(), values).readings().get(QueriedShare.PERCENT))
                .isCloseTo(expected, within(1.0));
    }

    private static Trial run(Model model, Values values) {
        Trial trial = new Trial(1);
        model.run(values, trial);
        return trial;
    }
}
