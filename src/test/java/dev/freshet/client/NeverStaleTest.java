package dev.freshet.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.RelayLog;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A gateway, an edge and a phone on a network that delays, reorders, repeats and loses messages. */
class NeverStaleTest {
    private static final int PAGES = 12;

    @Property(seed = "5", tries = 300)
    void noCodingLetsAClientKeepAPageThatWentBeforeItsPosition(@ForAll long seed, @ForAll Coding coding) {
        World world = new World(new Random(seed), coding);
        for (int step = 0; step < 600; step++) {
            world.step();
            world.edge.check();
            world.phone.check();
        }
        assertThat(world.edge.kept)
                .as("copies kept, without which this proves nothing")
                .isPositive();
    }

    /** One rendering of one variant. */
    private static final class Version {
        final Stamp stamp;
        long goneAt = Long.MAX_VALUE;
        long goneNanos = Long.MAX_VALUE;

        Version(Stamp stamp) {
            this.stamp = stamp;
        }
    }

    private static final class World {
        final Random random;
        final Coding coding;
        final FakeClock clock = new FakeClock();
        final Schedule schedule = new Schedule(Duration.ofSeconds(5), 2, 2, 6);
        final ReportLog log;
        final RelayLog relay = new RelayLog(schedule, clock);
        final Map<Integer, Version> stored = new HashMap<>();
        final List<Runnable> network = new ArrayList<>();
        final Node edge = new Node();
        final Node phone = new Node();

        World(Random random, Coding coding) {
            this.random = random;
            this.coding = coding;
            this.log = new ReportLog(schedule, clock, random::nextLong);
        }

        /** Pages come in pairs with one eURL, and in fours with one compact key. */
        static Eurl eurl(int page) {
            return new Eurl((long) (page / 4) << 62 | (page / 2));
        }

        void step() {
            int page = random.nextInt(PAGES);
            switch (random.nextInt(14)) {
                case 0, 1 -> expire(page, () -> log.gone(eurl(page)));
                case 2, 3 -> edge.fetch(page, stored.computeIfAbsent(page, key -> new Version(log.stored(eurl(key)))));
                case 4 -> phone.fetch(page, edge.client.mayServe(page) ? edge.copies.get(page) : stored.get(page));
                case 5 -> {
                    Poll poll = edge.client.ask();
                    Report report = wire(log.since(poll.since()), Coding.ELIDED);
                    network.add(() -> relay(edge.client.polled(poll, report, Duration.ZERO), report));
                }
                case 6 ->
                    edge.client.age().ifPresent(age -> {
                        Poll poll = phone.client.ask();
                        Report report = wire(relay.since(poll.since()).orElseThrow(), coding);
                        network.add(() -> phone.client.polled(poll, report, age));
                    });
                case 7 -> {
                    Report report = log.due()
                            .orElseGet(() -> log.since(edge.client.position().orElse(null)));
                    network.add(() -> relay(edge.client.pushed(report), wire(report, Coding.ELIDED)));
                    network.add(() -> phone.client.pushed(wire(report, coding)));
                }
                case 8 -> clock.advance(Duration.ofMillis(random.nextInt(2_000)));
                case 9 -> rarely();
                default -> deliver();
            }
        }

        void rarely() {
            int dice = random.nextInt(25);
            if (dice < 2) {
                Stamp end = log.allGone();
                IntStream.range(0, PAGES).forEach(page -> expire(page, () -> end));
            }
            if (dice == 0) {
                log.newEpoch();
            }
        }

        void deliver() {
            if (!network.isEmpty()) {
                int which = random.nextInt(network.size());
                int fate = random.nextInt(10);
                Runnable message = fate == 0 ? network.get(which) : network.remove(which);
                if (fate != 1) {
                    message.run();
                }
            }
        }

        void relay(ReportClient.Outcome outcome, Report report) {
            if (outcome == ReportClient.Outcome.TRUSTED || outcome == ReportClient.Outcome.APPLIED) {
                relay.add(report);
            }
        }

        void expire(int page, Supplier<Stamp> gone) {
            Version version = stored.remove(page);
            if (version != null) {
                version.goneAt = gone.get().counter();
                version.goneNanos = clock.nanos();
            }
        }

        static Report wire(Report report, Coding coding) {
            try {
                return ReportCodec.decode(ReportCodec.encode(report, coding));
            } catch (BadReportException fault) {
                throw new AssertionError(fault);
            }
        }

        final class Node {
            final Map<Integer, Version> copies = new HashMap<>();
            final ReportClient<Integer> client =
                    new ReportClient<>(clock, ReportClient.TRUST, (page, why) -> copies.remove(page));
            int kept;

            void fetch(int page, Version version) {
                Fetch fetch = client.beginFetch();
                network.add(() -> {
                    if (version != null && client.keep(fetch, page, eurl(page), version.stamp) == null) {
                        copies.put(page, version);
                        kept++;
                    }
                });
            }

            void check() {
                copies.forEach((page, version) -> {
                    Stamp position = client.position().orElseThrow();
                    assertThat(version.stamp.epoch()).isEqualTo(position.epoch());
                    assertThat(version.goneAt).isGreaterThan(position.counter());
                    long asOf = clock.nanos() - ReportClient.TRUST.plusMillis(1).toNanos();
                    assertThat(client.mayServe(page) && version.goneNanos < asOf)
                            .as("served past the bound")
                            .isFalse();
                });
            }
        }
    }
}
