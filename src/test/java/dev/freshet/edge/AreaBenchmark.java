package dev.freshet.edge;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The figures of docs/areas.md: {@code mvn test -Dtest=AreaBenchmark}, with {@code -Dwrites=N} for another rate. */
class AreaBenchmark {
    @Test
    void aHundredThousandPlacedPages() throws Exception {
        AreaLoadTest.run(100_000, Integer.getInteger("writes", 200), Duration.ofSeconds(40));
    }
}
