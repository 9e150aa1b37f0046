package dev.freshet.edge;

import static dev.freshet.edge.RegisteredEdgesTest.SECRET;
import static dev.freshet.edge.RegisteredEdgesTest.SHOP;
import static dev.freshet.testing.TestEdge.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.core.SetupException;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Edges that prefetch, before a gateway that counts without registers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PrefetchTest {
    @AutoClose
    final Scenario shop = new Scenario(Map.of(
            "freshet.edge.secret",
            SECRET,
            "freshet.edge.counting",
            "stateless",
            "freshet.edge.hot-threshold",
            2,
            "freshet.edge.push-interval",
            "50ms"));

    @ParameterizedTest
    @CsvSource({"vp, 1, 100, 10", "avp-t, 1, 80, 20", "avp-p, 2, 25, 30"})
    void onlyTheMostValuablePageIsFetchedAhead(String policy, int pages, int charge, int id, @TempDir Path folder)
            throws IOException {
        Path battery = Files.writeString(folder.resolve("capacity"), charge + "\n");
        String often = "/product/" + id;
        String seldom = "/large/" + id;
        shop.site.page(
                "/large/", visit -> visit.sql("select price from product where id = " + id) + ".".repeat(500_000));
        try (TestEdge edge = new TestEdge(
                shop.gateway().port(),
                Map.of(
                        "freshet.prefetch.policy",
                        policy,
                        "freshet.prefetch.pages",
                        pages,
                        "freshet.prefetch.validation-delay",
                        "0s",
                        "freshet.prefetch.battery",
                        battery.toString()))) {
            edge.cache(seldom);
            IntStream.range(0, 20).forEach(visit -> edge.client.get(often));

            shop.commit("update product set price = 11 where id = " + id);
            edge.catchUp(shop);
            eventually(() -> edge.holds(often));

            edge.client.get(often).isHit().shows("price: 11");
            edge.client.get(seldom).isStored().shows("price: 11");
        }
    }

    @Test
    void whatOneEdgeRequestsIsListedForAllAndAHotPageNeedsNoRequest() {
        int port = shop.gateway().port();
        try (TestEdge asking = RegisteredEdgesTest.edge("asking", port, Map.of("freshet.prefetch.policy", "par"));
                TestEdge first = RegisteredEdgesTest.edge("first", port, Map.of());
                TestEdge second = RegisteredEdgesTest.edge("second", port, Map.of())) {
            List.of(asking, first).forEach(edge -> edge.cache("/product/1", SHOP));
            List.of(asking, first, second).forEach(edge -> edge.cache("/product/2", SHOP));
            List.of(asking, first, second).forEach(edge -> RegisteredEdgesTest.awaitRegistered(edge, "/product/2"));

            shop.commit("update product set price = 11 where id in (1, 2)");
            List.of(asking, first, second).forEach(edge -> edge.catchUp(shop));
            eventually(() -> asking.holds("/product/1") && first.holds("/product/1") && second.holds("/product/2"));

            RegisteredEdgesTest.cameRendered(first.client.get("/product/1", SHOP))
                    .shows("price: 11");
            assertThat(shop.admin.get("/api/edges").body()).isEqualTo("[]");
        }
    }

    @Test
    void aBatteryMustBeReadableAtTheStartAndItsLastReadingStands(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("capacity"), "40\n");
        Battery battery = new Battery(file);

        Files.writeString(file, "Charging");

        assertThat(battery.getAsDouble()).isEqualTo(0.4);
        assertThatThrownBy(() -> new Battery(file)).isInstanceOf(SetupException.class);
    }
}
