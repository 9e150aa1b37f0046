package dev.freshet.sim.counters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.lease.Registers;
import dev.freshet.sim.StalePageException;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Server;
import dev.freshet.upstream.Registrar;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SchemeTest {
    private static final Values SMALL = Values.defaults(Setup.ALL, true)
            .with(Setup.CLIENTS, 20)
            .with(Setup.PAGES, 60)
            .with(Setup.DURATION, 4000);

    private static Trial run(Scheme scheme, Values values) {
        Trial trial = new Trial(1);
        scheme.run(values, trial);
        return trial;
    }

    /** Half the time between reports, and the air time of an empty one: 4, 39, 17 and 17 bytes. */
    @ParameterizedTest
    @CsvSource({"TS, 10, 0.5", "BS, 10, 0.5", "COUNTERS, 2, 0.15", "DELTAS, 0.0136, 0.001"})
    void withNoUpdatesAndEveryPageCachedAQueryWaitsOnlyForItsReport(Scheme scheme, double delay, double margin) {
        Values calm = SMALL.with(Setup.UPDATE_GAP, 1e6)
                .with(Setup.AWAY_CHANCE, 0)
                .with(Setup.THINK, 100)
                .with(Setup.DURATION, 20_000);

        Map<String, Double> readings = run(scheme, calm).readings();

        assertThat(readings).containsEntry(Cell.HITS, 100.0);
        assertThat(readings.get(Cell.DELAY)).isCloseTo(delay, within(margin));
    }

    /** An interval holds 25,000 bytes: an empty IR of 4, and 24.41 pages. */
    @Test
    void missesAloneAreBoundByTheChannel() {
        Values misses = SMALL.with(Setup.CLIENTS, 100)
                .with(Setup.PAGES, 1_000_000)
                .with(Setup.HOT_QUERIES, 0)
                .with(Setup.THINK, 0)
                .with(Setup.UPDATE_GAP, 1e6)
                .with(Setup.AWAY_CHANCE, 0);

        assertThat(run(Scheme.TS, misses).readings().get(Cell.THROUGHPUT)).isCloseTo(24.41, within(0.02));
    }

    @ParameterizedTest
    @EnumSource
    void nothingStaleIsServedThroughMissedWindowsAndLapsedLeases(Scheme scheme) {
        Values rough = SMALL.with(Setup.UPDATE_GAP, 5)
                .with(Setup.THINK, 2)
                .with(Setup.CACHE, 30)
                .with(CellSetup.WINDOW, 2)
                .with(Setup.AWAY, 60)
                .with(Setup.LEASE, 100)
                .with(Setup.THRESHOLD, 5);

        Trial trial = run(scheme, rough);

        assertThat(trial.oracle().answers()).isGreaterThan(1000);
        assertThat(trial.readings().get(Cell.HITS)).isPositive();
    }

    /** Both pages change in each interval, and every query waits for an IR, which announces them. */
    @Test
    void aQueryForAnAnnouncedPageWaitsForItsPush() {
        Values restless = SMALL.with(Setup.PAGES, 2)
                .with(Setup.HOT_PAGES, 1)
                .with(Setup.UPDATE_GAP, 1)
                .with(CellSetup.PER_INTERVAL, 1)
                .with(Setup.AWAY_CHANCE, 0);

        assertThat(run(Scheme.COUNTERS, restless).readings()).containsEntry(Cell.HITS, 100.0);
    }

    @Test
    void anEntryIsReplacedOnlyWhenThePageHasCome() {
        Cell cell =
                new Cell(SMALL.with(Setup.CACHE, 1).with(Setup.HOT_QUERIES, 1).with(Setup.HOT_PAGES, 1), new Trial(1));
        Server server = new Server(cell.trial, cell.values);
        Duration lease = Duration.ofHours(1);
        Registers registers = new Registers(lease, 1, 10, cell.loop, () -> 1);
        var upstream =
                new RegisteredReader.Upstream(server, registers, new Registrar(registers, server.reports()), lease);
        Reader reader = new RegisteredReader(cell, "client", upstream, false);
        reader.use(7);
        reader.preload(7);

        reader.lookUp();
        assertThat(reader.shelf.has(7)).isTrue();

        cell.loop.runFor(1);
        assertThat(reader.shelf.has(7)).isFalse();
        assertThat(reader.shelf.version(0)).hasValue(0);
    }

    @ParameterizedTest
    @EnumSource
    void aChangeThatTheServerMissesFailsTheRun(Scheme scheme) {
        Trial trial = new Trial(1);
        trial.loop().every(100, () -> trial.oracle().update(0));

        assertThatThrownBy(() -> scheme.run(SMALL, trial)).isInstanceOf(StalePageException.class);
    }

    @Test
    void aSchemeThatForgetsToReportFailsItsRun() {
        Trial trial = new Trial(1);
        Cell cell = new Cell(SMALL, trial);
        Timestamps deaf = new Timestamps(() -> 0, 200);
        Baseline forgetful = new Baseline() {
            @Override
            public void changed(int page) {}

            @Override
            public long stamp() {
                return deaf.stamp();
            }

            @Override
            public byte[] encode() {
                return deaf.encode();
            }

            @Override
            public Heard decode(byte[] report) {
                return deaf.decode(report);
            }
        };

        assertThatThrownBy(() -> new BaselineCell(cell, forgetful).run(1)).isInstanceOf(StalePageException.class);
    }
}
