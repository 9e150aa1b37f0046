package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SleepAwareTickerTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "awake, 3000, 3000, 3000",
        "an hour asleep, 10, 3600010, 3600010",
        "the wall clock set back, 3000, -60000, 3000",
        "the wall clock standing still, 3000, 0, 3000",
        "noise, 3000, 3002, 3000"
    })
    void countsSleepAndNeverRunsSlow(String name, long steadyMillis, long wallMillis, long expectedMillis) {
        AtomicLong steady = new AtomicLong();
        AtomicLong wall = new AtomicLong(1_700_000_000_000L);
        Ticker ticker = new SleepAwareTicker(steady::get, wall::get);
        for (int round = 0; round < 2; round++) {
            long before = ticker.nanos();
            steady.addAndGet(Duration.ofMillis(steadyMillis).toNanos());
            wall.addAndGet(wallMillis);
            assertThat(ticker.nanos() - before)
                    .isEqualTo(Duration.ofMillis(expectedMillis).toNanos());
        }
    }
}
