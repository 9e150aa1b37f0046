package dev.freshet.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.capture.Attribution.Attributed;
import dev.freshet.capture.Attribution.Flight;
import dev.freshet.capture.Attribution.Tie;
import dev.freshet.footprint.Query;
import dev.freshet.footprint.Session;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AttributionTest {
    private static final Route PRODUCT = Route.of("shop.test", "/product/1");
    private static final Route CART = Route.of("shop.test", "/cart");

    private final FakeClock clock = new FakeClock();
    private final Attribution attribution = new Attribution(clock);

    private void run(String... ids) {
        Query query = new Query("select 1", List.of(), new Session("site", List.of(), "UTC", true, Set.of(), false));
        attribution.observe(new Observation.Ran(List.of(ids), query, clock.nanos(), () -> true));
    }

    private List<Tie> ties(Flight flight) {
        return attribution.end(flight).statements().stream()
                .map(Attributed::tie)
                .toList();
    }

    @Test
    void aStatementWithAnIdBelongsToThatRequestAlone() {
        Flight product = attribution.begin(PRODUCT, true);
        Flight other = attribution.begin(PRODUCT, true);
        Flight cart = attribution.begin(CART, false);
        run(product.id());
        run(cart.id());

        assertThat(ties(product)).containsExactly(Tie.ID);
        assertThat(ties(other)).isEmpty();
    }

    @Test
    void anyOtherBelongsToEveryFillThatItOverlaps() {
        Flight ended = attribution.begin(CART, true);
        attribution.end(ended);
        Flight product = attribution.begin(PRODUCT, true);
        run(ended.id());
        Flight cart = attribution.begin(CART, true);
        run();

        assertThat(ties(product)).containsExactly(Tie.ALONE, Tie.OVERLAP);
        assertThat(ties(cart)).containsExactly(Tie.OVERLAP);
    }

    @Test
    void anOpenStreamDoesNotKeepOtherRoutesFromBeingAlone() {
        attribution.begin(CART, false);
        clock.advance(Duration.ofMinutes(1));
        Flight product = attribution.begin(PRODUCT, true);
        run();

        assertThat(ties(product)).containsExactly(Tie.ALONE);
    }

    @Test
    void aFillThatGathersTooMuchIsIncomplete() {
        Flight product = attribution.begin(PRODUCT, true);
        IntStream.rangeClosed(0, Attribution.MAX_STATEMENTS).forEach(n -> run());

        assertThat(attribution.end(product).complete()).isFalse();
    }
}
