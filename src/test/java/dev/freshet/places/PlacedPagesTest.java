package dev.freshet.places;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.geo.Place;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PlacedPagesTest {
    @AutoClose
    private static final Scenario scenario = new Scenario(Map.of(
            "freshet.places.header", true,
            "freshet.places.rules[0].path", "/product/*",
            "freshet.places.rules[0].point", "at"));

    @BeforeAll
    static void addPages() {
        scenario.site.page("/moving/", visit -> {
            String price = visit.sql("select price from product where id = " + Long.parseLong(visit.id()));
            visit.header("Freshet-Place", price.replaceAll("\\D", "") + ".0, 5");
            visit.header("Freshet-EURL", "the site's own");
            return "the same text wherever it is";
        });
        scenario.site.page("/timed", visit -> {
            visit.header("Freshet-Place", "1,2");
            visit.header("Cache-Control", "max-age=60");
            return "no SQL";
        });
    }

    @Test
    void aTrackedPageCarriesItsPlaceThroughAnEdge() {
        assertThat(scenario.cache("/product/1?at=1.50,2").header(Place.HEADER)).isEqualTo("1.5,2");
        assertThat(scenario.cache("/product/1?at=100,2").header(Place.HEADER)).isEqualTo(Place.NONE);
        try (TestEdge edge = new TestEdge(scenario.gateway().port(), Map.of())) {
            assertThat(edge.cache("/product/1?at=1.50,2").response().headers().allValues(Place.HEADER))
                    .containsExactly("1.5,2");
            assertThat(edge.cache("/product/1?at=100,2").header(Places.NO_PLACE))
                    .isEqualTo("bad-url");
        }
    }

    @Test
    void aRevalidatedCopyLearnsThatItHasMovedOrLostItsPlace() {
        Visitor.Reply first = scenario.cache("/moving/2");
        assertThat(first.header(Place.HEADER)).isEqualTo("10,5");
        assertThat(first.header("Freshet-EURL")).hasSize(16);

        scenario.commit("update product set price = 20 where id = 2");
        scenario.cache("/moving/2");
        assertThat(scenario.client
                        .get("/moving/2", "If-None-Match", first.header("ETag"))
                        .hasStatus(304)
                        .header(Place.HEADER))
                .isEqualTo("20,5");

        scenario.commit("update product set price = 200 where id = 2");
        assertThat(scenario.cache("/moving/2").header(Place.HEADER)).isEqualTo(Place.NONE);
        assertThat(scenario.client
                        .get("/moving/2", "If-None-Match", first.header("ETag"))
                        .hasStatus(304)
                        .header(Place.HEADER))
                .isEqualTo(Place.NONE);
    }

    @Test
    void onlyTrackedPagesHavePlaces() {
        assertThat(scenario.cache("/timed").header(Place.HEADER)).isNull();
        assertThat(scenario.client.get("/moving/3", "Cookie", "session=1").header(Place.HEADER))
                .isNull();
    }
}
