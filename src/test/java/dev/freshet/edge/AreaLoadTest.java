package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class AreaLoadTest {
    @Test
    void oneDistrictStaysFreshOnATenthOfTheBytes() throws Exception {
        run(2_000, 200, Duration.ofSeconds(5));
    }

    static void run(int stores, int writesPerSecond, Duration length) throws Exception {
        try (AreaLoad load = new AreaLoad(stores)) {
            AreaLoad.Result result = load.run(writesPerSecond, length);
            System.out.printf(
                    "%,d pages, %,d writes in %d s, %,d to pages that the edges hold%narea edge: %s%nordinary edge: %s%n",
                    result.pages(),
                    result.writes(),
                    length.toSeconds(),
                    result.writesSeen(),
                    result.area(),
                    result.ordinary());

            assertThat(result.pages()).isEqualTo(stores + 1);
            assertThat(result.writesSeen()).isPositive();
            assertThat(result.area().stalest()).isLessThan(AreaLoad.BOUND);
            assertThat(result.area().hits()).isGreaterThan(result.area().reads() * 8 / 10);
            assertThat(result.area().bytes().received())
                    .isPositive()
                    .isLessThan(result.ordinary().bytes().received() / 10);
        }
    }
}
