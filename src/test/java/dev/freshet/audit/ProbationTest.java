package dev.freshet.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.url.Route;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProbationTest {
    @Test
    void aTermCoversOneRouteAndEnds() {
        AtomicLong nanos = new AtomicLong();
        Probation probation = new Probation(Duration.ofHours(1), Duration.ofSeconds(10), nanos::get);
        probation.begin(Route.of("shop", "/a/1"));

        nanos.addAndGet(Duration.ofMinutes(59).toNanos());
        assertThat(probation.lifetimeCap(Route.of("shop", "/a/2"))).hasSeconds(10);
        assertThat(probation.lifetimeCap(Route.of("shop", "/b/1"))).isNull();
        assertThat(probation.terms()).containsExactly(new Probation.Term("shop/a/{id}", 10, 60));

        nanos.addAndGet(Duration.ofMinutes(1).toNanos());
        assertThat(probation.lifetimeCap(Route.of("shop", "/a/1"))).isNull();
        assertThat(probation.terms()).isEmpty();
    }
}
