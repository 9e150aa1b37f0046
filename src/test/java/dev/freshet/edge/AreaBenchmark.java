package dev.freshet.edge;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The figures of docs/areas.md: {@code mvn test -Dtest=AreaBenchmark}, which takes -Dpages, -Dwrites and -Dseconds. */
class AreaBenchmark {
    @Test
    void aHundredThousandPlacedPages() throws Exception {
        AreaLoadTest.run(
                Integer.getInteger("pages", 100_000),
                Integer.getInteger("writes", 200),
                Duration.ofSeconds(Integer.getInteger("seconds", 20)));
    }
}
