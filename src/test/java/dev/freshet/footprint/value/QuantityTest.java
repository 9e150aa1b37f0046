package dev.freshet.footprint.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.footprint.value.Value.Quantity;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuantityTest {
    @Test
    void equalityAndOrderAreThoseOfTheNumbersOnBothSidesOfWhatALongHolds() {
        List<BigDecimal> numbers = Stream.of(
                        "0",
                        "0.00",
                        "1",
                        "1.0",
                        "0.5",
                        "1e3",
                        "1000",
                        "999999999999999999",
                        "999999999999999999.5",
                        "1e18",
                        "1000000000000000000.0",
                        "9223372036854775808",
                        "1e100000",
                        "1e-100000")
                .map(BigDecimal::new)
                .flatMap(number -> Stream.of(number, number.negate()))
                .toList();
        for (BigDecimal one : numbers) {
            assertThat(new Quantity(0, one).amount()).isEqualByComparingTo(one);
            for (BigDecimal other : numbers) {
                Quantity left = new Quantity(0, one);
                Quantity right = new Quantity(0, other);
                assertThat(Integer.signum(left.compareTo(right))).isEqualTo(one.compareTo(other));
                assertThat(new HashSet<>(List.of(left, right))).hasSize(one.compareTo(other) == 0 ? 1 : 2);
            }
        }
    }
}
