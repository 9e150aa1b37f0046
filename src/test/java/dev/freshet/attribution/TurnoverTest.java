package dev.freshet.attribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnoverTest {
    /** Of a thousand statements in twenty seconds. */
    private static long shortLived(IntUnaryOperator connection) {
        Turnover turnover = new Turnover();
        return IntStream.range(0, 1_000)
                .filter(n -> turnover.isShortLived(connection.applyAsInt(n), n * 20_000_000L))
                .count();
    }

    @Test
    void aConnectionForEachRequestShowsWithinSeconds() {
        assertThat(shortLived(n -> n / 5)).isGreaterThan(600);
    }

    @Test
    void aPoolNeverLooksSoThoughItIsLargeOrGrows() {
        assertThat(shortLived(n -> n % 100)).isZero();
        assertThat(shortLived(n -> n % 2 == 0 ? n % 10 : n / 10)).isZero();
    }
}
