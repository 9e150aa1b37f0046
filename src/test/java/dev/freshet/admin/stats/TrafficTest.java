package dev.freshet.admin.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Outcome;
import java.time.Clock;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class TrafficTest {
    final Traffic traffic = new Traffic(Clock.systemUTC());

    Page render(String path, long millis) {
        var page = new Page(
                new Resource("https", "shop.example", PageUrl.ofTarget(path)),
                "",
                Mockito.mock(Content.class),
                0,
                null);
        traffic.on(new Outcome.Stored(page.resource(), 200, Duration.ofMillis(millis), page));
        return page;
    }

    double savedByAHitOn(Page page) {
        double before = traffic.totals().savedSeconds();
        traffic.on(new Outcome.Hit(page.resource(), 200, page));
        return traffic.totals().savedSeconds() - before;
    }

    @Test
    void aRenderByAColdOriginDoesNotSwellTheTimeSaved() {
        Page cold = render("/product/1", 3_000);
        IntStream.range(2, 40).forEach(id -> render("/product/" + id, 20));

        assertThat(savedByAHitOn(cold)).isBetween(0.019, 0.021);
    }

    @Test
    void aHitSavesNoMoreThanItsOwnPageCost() {
        Page quick = render("/product/1", 20);
        Page slow = render("/report", 3_000);
        render("/product/2", 900);

        assertThat(savedByAHitOn(quick)).isBetween(0.019, 0.021);
        assertThat(savedByAHitOn(slow)).isBetween(2.999, 3.001);
    }

    @Test
    void aPageThatWasFetchedAheadHasItsHitsAndItsRoutesSaving() {
        Page dropped = render("/product/1", 20);
        var ahead = new Page(dropped.resource(), "", dropped.content(), 0, null);

        assertThat(savedByAHitOn(ahead)).isBetween(0.019, 0.021);
        assertThat(traffic.lifeOf(ahead)).contains(new Traffic.Life(null, null, 1));
    }

    @Test
    void theUsualSchemeIsThatOfMostRenders() {
        assertThat(traffic.usualScheme()).isEmpty();
        render("/product/1", 1);

        assertThat(traffic.usualScheme()).contains("https");
    }
}
