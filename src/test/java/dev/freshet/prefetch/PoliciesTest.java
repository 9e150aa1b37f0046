package dev.freshet.prefetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final ByValue ALL = new ByValue(1_000, Duration.ZERO);
    private static final Map<Integer, Usage> HUNDRED = IntStream.rangeClosed(1, 100)
            .boxed()
            .collect(Collectors.toMap(page -> page, page -> new Usage(page, 0, 1, 0, 100, SECOND)));

    private final FakeClock clock = new FakeClock();
    private final List<Eurl> discarded = new ArrayList<>();
    private final Demand<String> demand = new Demand<>(9, Duration.ofHours(1), clock, new Demand.Listener() {
        @Override
        public void added(Eurl page) {}

        @Override
        public void refetched(Eurl page) {}

        @Override
        public void discarded(Eurl page) {
            discarded.add(page);
        }
    });

    @ParameterizedTest
    @CsvSource({
        "3, 1, 100, 2000, 500, 0.03",
        "3, 1, 200, 2000, 500, 0.015",
        "1, 9, 100, 2000, 500, -0.003",
        "0, 0, 1, 1, 0, 0"
    })
    void valueIsThePapersFormula(double reads, double updates, long bytes, long fetch, long validation, double value) {
        Usage usage = new Usage(reads, 0, updates, 0, bytes, Duration.ofMillis(fetch));
        assertThat(usage.value(Duration.ofMillis(validation))).isCloseTo(value, within(1e-9));
    }

    /** With one read between changes every read misses, and with four, one in four. */
    @ParameterizedTest
    @CsvSource({"1, 0", "4, 7.5"})
    void theChanceOfAChangeFirstIsRightForAPageThatIsNeverPrefetched(int readsBetweenChanges, double value) {
        for (int change = 0; change < 10; change++) {
            demand.stored("page", new Eurl(1), 1, SECOND);
            IntStream.range(0, readsBetweenChanges).forEach(read -> demand.accessed("page"));
            demand.invalidated("page");
        }

        assertThat(demand.usage().get("page").value(Duration.ZERO)).isEqualTo(value);
    }

    @Test
    void aQuickPrefetchDoesNotMakeAMissLookCheap() {
        demand.stored("page", new Eurl(1), 1, SECOND);
        demand.invalidated("page");
        demand.claim("page");
        demand.stored("page", new Eurl(1), 1, Duration.ofMillis(1));
        assertThat(demand.usage().get("page").fetchTime()).isEqualTo(SECOND);

        demand.invalidated("page");
        demand.stored("page", new Eurl(1), 1, Duration.ofMillis(300));
        assertThat(demand.usage().get("page").fetchTime()).hasMillis(300);
    }

    @Test
    void vpTakesTheBestAndNothingWorthless() {
        assertThat(new ByValue(2, Duration.ZERO).mark(HUNDRED, 1)).containsExactly(100, 99);
        assertThat(new ByValue(1_000, Duration.ofMillis(700)).mark(HUNDRED, 1))
                .hasSize(98)
                .doesNotContain(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"0.9, 0, busy useful wasted", "0.5, 0, useful", "0.5, 1, busy useful"})
    void parCountsOncePowerIsLow(double charge, int favourites, String marked) {
        Map<String, Usage> pages = Map.of(
                "busy", new Usage(9, 0, 30, 30, 1, SECOND),
                "useful", new Usage(4, 0, 2, 2, 1, SECOND),
                "wasted", new Usage(1, 0, 3, 3, 1, SECOND));
        assertThat(String.join(" ", new ByRatio(2, favourites, 0.5).mark(pages, charge)))
                .isEqualTo(marked);
    }

    @ParameterizedTest
    @CsvSource({"1, 100", "0.51, 100", "0.5, 70", "0.3, 50", "0.2, 30", "0.11, 30", "0.1, 10", "0, 10"})
    void avpPFallsInThePapersSteps(double charge, int marked) {
        assertThat(new ByPowerLevel(ALL).mark(HUNDRED, charge)).hasSize(marked).startsWith(100);
    }

    /** This battery lasts 2,000 s with every page prefetched, and 10,000 s with none. */
    @ParameterizedTest
    @CsvSource({"3000", "5000", "8000"})
    void avpTSpendsTheBatteryByTheTargetTime(int target) {
        Policy policy = new ByTargetTime(ALL, Duration.ofSeconds(target), clock);
        int seconds = 0;
        for (double charge = 1; charge > 0; seconds += 5) {
            charge -= 5 * (1e-4 + 4e-6 * policy.mark(HUNDRED, charge).size());
            clock.advance(Duration.ofSeconds(5));
        }
        assertThat(seconds).isCloseTo(target, within(target / 25));
    }

    @Test
    void theBroadcastListHoldsEachPageOnceInOrderAndIsBounded() {
        BroadcastList list = new BroadcastList(3);
        list.request(IntStream.of(1, 2, 1, 3, 4).mapToObj(Eurl::new).toList());

        assertThat(list.take(page -> page.bits() < 3)).extracting(Eurl::bits).containsExactly(1L, 2L);
        assertThat(list.take(page -> true)).extracting(Eurl::bits).containsExactly(3L);
    }

    @Test
    void anInvalidEntryEarnsOneAttemptAndAnUnreadOneIsForgotten() {
        demand.stored("read", new Eurl(1), 100, SECOND);
        demand.stored("unread", new Eurl(2), 100, SECOND);
        assertThat(demand.claim("read")).isFalse();
        demand.invalidated("read");
        assertThat(List.of(demand.claim("read"), demand.claim("read"))).containsExactly(true, false);

        clock.advance(Duration.ofHours(1));
        IntStream.range(0, 4).forEach(read -> demand.accessed("read"));
        demand.endCycle();
        demand.endCycle();

        assertThat(discarded).containsExactly(new Eurl(2));
        assertThat(demand.usage()).isEqualTo(Map.of("read", new Usage(0.75, 0.1875, 0.1875, 0.1875, 100, SECOND)));
    }
}
