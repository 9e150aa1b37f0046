package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.carousel.AreaServlet;
import dev.freshet.carousel.CarouselConfiguration;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.GeoProperties;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class AreaSetupTest {
    @Test
    void anEdgeWithAnAreaBeforeAGatewayWithoutFollowsTheFullReports() throws Exception {
        try (Scenario shop = new Scenario();
                TestEdge edge = new TestEdge(shop.gateway().port(), Map.of("freshet.area", "0,0,1,1"))) {
            edge.client.get(AreaServlet.POLL + "?area=0,0,1,1").hasStatus(404).shows("freshet.geo.enabled");
            edge.cache("/product/1");
            shop.commit("update product set price = 11 where id = 1");
            edge.catchUp(shop);
            edge.client.get("/product/1").shows("price: 11");

            int port = shop.gateway().port();

            assertThatThrownBy(() -> new TestEdge(
                            port, Map.of("freshet.area", "0,0,1,1", "freshet.edge.secret", "sixteen-characters")))
                    .hasStackTraceContaining("cannot register");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Berlin", "false", "", "5,0,4,1", "0,0,91,1"})
    void aMalformedAreaIsRefusedWithTheSettings(String area) {
        Binder binder = new Binder(new MapConfigurationPropertySource(Map.of("freshet.area", area)));
        assertThatThrownBy(() -> binder.bind("freshet", FreshetProperties.class))
                .hasStackTraceContaining("area must be SOUTH,WEST");
    }

    /** An edge drops a page at its finest filter, which comes once in a cycle. */
    @Test
    void theDefaultFiltersMakeTheShorterCycle() {
        assertThat(cycleBytes(Map.of()))
                .isEqualTo(59_840)
                .isLessThan(cycleBytes(Map.of("freshet.geo.variable-length", true)));
    }

    private static int cycleBytes(Map<String, ?> settings) {
        return new Binder(new MapConfigurationPropertySource(settings))
                .bindOrCreate("freshet.geo", GeoProperties.class)
                .firstPlan()
                .length();
    }

    @Test
    void kafkaIsRefused() {
        new ApplicationContextRunner()
                .withUserConfiguration(CarouselConfiguration.class)
                .withPropertyValues("freshet.geo.enabled=true", "freshet.kafka.bootstrap-servers=127.0.0.1:1")
                .run(context -> assertThat(context.getStartupFailure()).hasMessageContaining("need a single gateway"));
    }

    @ParameterizedTest
    @CsvSource({
        "destinations, 127.0.0.1:7400, need a freshet.geo.secret",
        "listen, udp, need a freshet.geo.secret",
        "secret, short, need a freshet.geo.secret",
        "bounds, '0,170,1,-170', bounds must be",
        "rate, 1GB, rate must be between",
        "order, 3, order must be between 4 and 8",
        "order, 40, order must be between 4 and 8",
        "depth, 3, depth must be between 1 and 2",
        "filter-bits, 7, filter-bits must be a multiple of 8",
        "hashes, 0, hashes must be between 1 and 16",
        "udp-address, 7400, udp-address must be HOST:PORT",
        "linger, 0s, linger must be above zero"
    })
    void badSettingsNameTheirCause(String key, String value, String message) {
        Binder binder = new Binder(new MapConfigurationPropertySource(Map.of("freshet.geo." + key, value)));

        assertThatThrownBy(() -> binder.bind("freshet.geo", GeoProperties.class))
                .hasStackTraceContaining(message);
    }
}
