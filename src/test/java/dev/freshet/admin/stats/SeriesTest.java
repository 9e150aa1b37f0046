package dev.freshet.admin.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesTest {
    final Series series = new Series();

    void sample(long second, long hits, long misses, long fenceAge) {
        series.sample(
                Instant.ofEpochSecond(second),
                new Traffic.Totals(hits, misses, 0, hits * 0.5, 0),
                new Series.Levels(fenceAge, null, 0, 0));
    }

    @Test
    void ratesComeFromTheGrowthOfTotals() {
        sample(1, 100, 100, 0);
        sample(2, 103, 101, 900);
        sample(3, 103, 101, 200);

        Series.Span span = series.last(2);

        assertThat(span.points()).extracting(Series.Point::hitRatio).containsExactly(0.75, null);
        assertThat(span.whole().requests()).isEqualTo(2);
        assertThat(span.whole().savedSeconds()).isEqualTo(0.75);
        assertThat(span.whole().fenceAgeMillis()).isEqualTo(900);
    }

    @Test
    void anHourIsKeptAndComesInSteps() {
        IntStream.range(0, 7_200).forEach(second -> sample(second, 10L * second, 0, 0));

        Series.Span span = series.last(Series.MAX_SECONDS);

        assertThat(span.points()).hasSize(300).allMatch(point -> point.hits() == 10);
    }
}
