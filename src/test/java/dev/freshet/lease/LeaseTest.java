package dev.freshet.lease;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeaseTest {
    private static final Duration LEASE = Duration.ofMinutes(10);
    private static final Eurl A = new Eurl(1);
    private static final Eurl B = new Eurl(2);
    private static final Eurl C = new Eurl(3);

    private final FakeClock clock = new FakeClock();
    private final AtomicLong tokens = new AtomicLong();
    private final ReportLog log = new ReportLog(Schedule.DEFAULT, clock, () -> 7);

    private Registers registers(int maxEdges, int maxEntries) {
        Registers registers = new Registers(LEASE, maxEdges, maxEntries, clock, tokens::incrementAndGet);
        registers.apply(log.since(null));
        return registers;
    }

    private static Holdings edge(String name, Eurl... pages) {
        Holdings holdings = new Holdings(name, 3);
        Stream.of(pages).forEach(holdings::add);
        return holdings;
    }

    private void poll(Holdings edge, Counters server) {
        Renewal renewal = edge.next();
        edge.accepted(renewal, server.renew(renewal, log.current()).orElseThrow());
    }

    private Set<Eurl> change(Counters server, Eurl... pages) {
        Stream.of(pages).forEach(log::gone);
        return server.apply(log.since(null));
    }

    @Test
    void countersFollowRequestsDiscardsLeasesAndHandOffs() {
        Registers server = registers(9, 99);
        Holdings north = edge("north", A, B);
        poll(north, server);
        poll(edge("south", A), server);
        assertThat(List.of(server.count(A), server.count(B))).containsExactly(2, 1);

        clock.advance(LEASE.minusSeconds(1));
        north.discard(B);
        poll(north, server);
        clock.advance(Duration.ofSeconds(1));
        assertThat(change(server, A, B)).containsExactly(A);
        assertThat(server.count(A)).isOne();

        server.release("north", north.farewell().token());
        assertThat(server.lessees()).isEmpty();
    }

    @Test
    void eachLeaseEndsAtItsOwnTime() {
        Registers server = registers(9, 99);
        for (String name : List.of("b", "c", "a")) {
            clock.advance(Duration.ofMinutes(1));
            poll(edge(name, A), server);
        }
        clock.advance(LEASE.minusMinutes(2).minusSeconds(1));

        for (int left = 3; left > 0; left--) {
            assertThat(server.lessees()).hasSize(left);
            clock.advance(Duration.ofSeconds(1));
            assertThat(server.lessees()).hasSize(left - 1);
            clock.advance(Duration.ofSeconds(59));
        }
    }

    @Test
    void theShorterListIsSent() {
        Registers server = registers(9, 99);
        poll(edge("north", A, B, C), server);
        Stamp left = log.current();

        change(server, A);
        assertThat(server.validity("north", left)).contains(new Validity(log.current(), false, Set.of(A)));
        change(server, B);
        assertThat(server.validity("north", left)).contains(new Validity(log.current(), true, Set.of(C)));

        log.allGone();
        change(server);
        assertThat(server.validity("north", left)).isEmpty();
    }

    @Test
    void aRestartedServerLearnsARegisterInSteps() {
        Holdings north = edge("north", IntStream.range(0, 7).mapToObj(Eurl::new).toArray(Eurl[]::new));
        Registers before = registers(9, 99);
        IntStream.range(0, 3).forEach(step -> poll(north, before));

        Registers after = registers(9, 99);
        List<Integer> known = new ArrayList<>();
        for (int step = 0; step < 4; step++) {
            poll(north, after);
            known.add(after.lessees().get(0).pages());
        }

        assertThat(known).containsExactly(0, 3, 6, 7);
    }

    @Test
    void stateIsBounded() {
        Registers server = registers(1, 2);
        poll(edge("north", A, B, C), server);

        assertThat(server.renew(edge("south", A).next(), null)).isEmpty();
        assertThat(server.count(C)).isZero();
        assertThat(server.validity("north", log.current()).orElseThrow().vouchesFor(C))
                .isFalse();
    }

    /** Renewals are lost either way or arrive late, leases lapse, and the server restarts or runs out of room. */
    @Property(tries = 300, seed = "20")
    void noChangedPageIsEverVouchedFor(@ForAll long seed) {
        new LeaseTest().liveThrough(new Random(seed));
    }

    private void liveThrough(Random random) {
        Registers server = registers(2, 6);
        Holdings north = edge("north");
        Holdings south = edge("south");
        Map<Eurl, Long> goneAt = new HashMap<>();
        Renewal delayed = north.farewell();
        Stamp position = log.current();
        for (int step = 0; step < 150; step++) {
            Eurl page = new Eurl(random.nextInt(8));
            switch (random.nextInt(14)) {
                case 0, 1 -> north.add(page);
                case 2, 3 -> north.discard(page);
                case 4, 5 -> goneAt.put(page, log.gone(page).counter());
                case 6 -> server = random.nextInt(4) == 0 ? registers(2, 6) : server;
                case 7 -> clock.advance(LEASE.dividedBy(3));
                case 8 -> {
                    south.add(page);
                    poll(south, server);
                }
                case 9 -> {
                    delayed = north.next();
                    north.unanswered(delayed);
                }
                case 10 -> server.renew(delayed, position);
                default -> {
                    change(server);
                    poll(north, server);
                    Validity word = server.validity("north", position).orElseThrow();
                    for (Map.Entry<Eurl, Long> gone : goneAt.entrySet()) {
                        if (north.isRegistered(gone.getKey()) && word.vouchesFor(gone.getKey())) {
                            assertThat(gone.getValue()).isLessThanOrEqualTo(position.counter());
                        }
                    }
                    position = log.current();
                }
            }
        }
    }

    @Test
    void aStatelessCounterIsCheckedAndForgetsTheDead() {
        Tallies server = new Tallies(LEASE, 99, clock, 5);
        Holdings alive = edge("alive", A);
        Holdings leaving = edge("leaving", A);
        List.of(alive, leaving, edge("dead", A)).forEach(edge -> poll(edge, server));
        alive.refetched(A);
        poll(alive, server);
        assertThat(change(server, A)).containsExactly(A);
        assertThat(server.count(A)).isEqualTo(3);

        clock.advance(LEASE);
        assertThat(change(server, A)).isEmpty();
        alive.refetched(A);
        poll(alive, server);
        leaving.discard(A);
        poll(leaving, server);

        assertThat(server.count(A)).isOne();
    }

    @Test
    void aStatelessCounterServesAPageThatChangesLessOftenThanItIsChecked() {
        Tallies server = new Tallies(LEASE, 99, clock, 5);
        poll(edge("north", A), server);

        clock.advance(LEASE.multipliedBy(6));
        assertThat(change(server, A)).containsExactly(A);
        assertThat(change(server, A)).isEmpty();
    }

    /** Page n is wanted by n edges, and takes 100 bytes. */
    @ParameterizedTest
    @CsvSource({"1, 9, 900, 5 4 3 2, 1", "1, 9, 250, 5 4, 3", "1, 1, 900, 5, 4", "4, 9, 900, 5, 4", "0, 9, 99, '', 0"})
    void theHotThresholdRisesAsRoomShrinks(int least, int maxPages, int maxBytes, String pushed, int threshold) {
        List<Eurl> changed = IntStream.rangeClosed(1, 5).mapToObj(Eurl::new).toList();

        HotPages hot = HotPages.choose(changed, page -> (int) page.bits(), page -> 100, least, maxPages, maxBytes);

        assertThat(hot.pages().stream().map(page -> "" + page.bits()).collect(Collectors.joining(" ")))
                .isEqualTo(pushed);
        assertThat(hot.threshold()).isEqualTo(threshold);
    }

    @Test
    void otherUpstreamsAreTriedInTurnOnceThePatienceIsUp() {
        HandOff<String> handOff = new HandOff<>(List.of("a", "b", "c"), Duration.ofSeconds(2), clock);
        assertThat(handOff.failed(clock.nanos())).isEmpty();

        clock.advance(Duration.ofSeconds(2));
        assertThat(Stream.generate(() -> handOff.failed(clock.nanos()).orElseThrow())
                        .limit(3))
                .containsExactly("b", "c", "b");

        handOff.answered("b");
        assertThat(handOff.failed(clock.nanos())).isEmpty();
    }
}
