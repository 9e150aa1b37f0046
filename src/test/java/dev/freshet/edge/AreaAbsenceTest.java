package dev.freshet.edge;

import static dev.freshet.testing.TestEdge.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.geo.Area;
import dev.freshet.geo.AreaLog;
import dev.freshet.geo.Grid;
import dev.freshet.report.Stamp;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaAbsenceTest {
    private static final Area AREA = Area.parse("0,0,5,5").orElseThrow();

    @ParameterizedTest
    @CsvSource({"interval, 100ms", "max-entries, 2"})
    void aChangeThatTheGatewayHasForgottenStillEndsTheCopy(String limit, String value) throws Exception {
        try (Scenario shop = new Scenario(Map.of(
                        "freshet.geo.enabled",
                        true,
                        "freshet.places.rules[0].path",
                        "/product/*",
                        "freshet.places.rules[0].point",
                        "at",
                        "freshet.reports." + limit,
                        value));
                Cable cable = new Cable(shop.gateway().port());
                TestEdge edge = new TestEdge(cable.port(), Map.of("freshet.area", AREA.toString()))) {
            edge.cache("/product/1?at=1,1");
            AreaLog log = shop.bean(AreaLog.class);
            Stamp before = log.current();

            cable.pull();
            shop.commit("update product set price = 11 where id = 1");
            eventually(() -> {
                shop.cache("/product/2?at=50,50");
                shop.commit("update product set price = price + 1 where id = 2");
                return log.since(before, AREA, Grid.even(AREA, 1)).patches().isEmpty();
            });
            assertThat(edge.holds("/product/1?at=1,1")).isTrue();
            cable.plugIn();

            Stamp now = log.current();
            eventually(() -> edge.bean(Replica.class).reached(now));
            assertThat(edge.holds("/product/1?at=1,1")).isFalse();
            assertThat(edge.bean(District.class).needsFullReports()).isFalse();
        }
    }
}
