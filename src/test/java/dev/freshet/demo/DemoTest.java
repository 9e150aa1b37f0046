package dev.freshet.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.core.SetupException;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Place;
import dev.freshet.report.BadReportException;
import dev.freshet.testing.Browser;
import dev.freshet.testing.Visitor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DemoTest {
    private static final Map<String, Object> ANY_PORTS = Map.of("freshet.port", 0, "freshet.admin-port", 0);

    private static Demo demo;
    private static Visitor visitor;

    /** With its own traffic, which must not disturb the story. */
    @BeforeAll
    static void start() {
        demo = Demo.start(null, ANY_PORTS, true);
        visitor = new Visitor(demo.addresses().shop().getPort());
    }

    @AfterAll
    static void stopsWithoutATrace() throws IOException {
        demo.close();

        assertThat(demo.addresses().folder()).doesNotExist();
        assertThatThrownBy(DemoTest::connect).hasMessageContaining("refused");
    }

    @Test
    void anUpdateDropsItsPageAloneAndTheNextReportSaysSo() throws SQLException {
        String eurl = visitor.get("/product/42").isStored().shows("€7.50").header("Freshet-EURL");
        visitor.get("/product/42").isHit();
        String neighbour = visitor.get("/product/43").isStored().header("Freshet-EURL");
        assertThat(visitor.get("/_freshet/report.json").hasStatus(200).body()).doesNotContain(eurl);

        commit(demo.addresses().welcome().replaceFirst("(?s).* -c '([^']*)'.*", "$1"));

        await().untilAsserted(() -> visitor.get("/_freshet/report.json").shows(eurl));
        visitor.get("/product/42").isStored().shows("€8.50");
        visitor.get("/product/42").isHit().shows("€8.50");
        visitor.get("/product/43").isHit();
        assertThat(visitor.get("/_freshet/report.json").body()).doesNotContain(neighbour);
    }

    @Test
    void aReviewShowsAtOnceAndCostsNoOtherPage() {
        visitor.get("/product/2000").isStored();
        visitor.get("/product/2001").isStored();

        visitor.post(
                        "/product/2000/reviews",
                        "rating=4&body=Just+written",
                        "Content-Type",
                        "application/x-www-form-urlencoded")
                .hasStatus(303);

        visitor.get("/product/2000").isStored().shows("Just written");
        visitor.get("/product/2001").isHit();
    }

    @Test
    void aListIsDroppedOnlyForAColumnThatItShows() throws SQLException {
        String list = "/category/oolong?page=21";
        visitor.get(list).isStored();
        visitor.get("/product/3000").isStored();

        commit("update product set stock = 777 where id = 3000");
        await().untilAsserted(() -> visitor.get("/product/3000").shows("777 in stock"));
        visitor.get(list).isHit();

        commit("update product set name = 'Renamed' where id = 3000");
        await().untilAsserted(() -> visitor.get(list).shows("Renamed"));
    }

    @Test
    void aStoresChangeDropsOnlyThePagesNearIt() throws Exception {
        String london = "/stores/near?lat=51.507&lon=-0.128";
        String paris = "/stores/near?lat=48.857&lon=2.352";
        assertThat(visitor.get(london).isStored().header(Place.HEADER)).isEqualTo("51.507,-0.128");
        visitor.get(paris).isStored();

        commit("update store set hours = 'Closed today' where name = 'London Market'");
        await().untilAsserted(() -> visitor.get(london).shows("Closed today"));
        visitor.get(paris).isHit();
        assertThat(range("51,-1,52,1").patches()).hasSize(1);
        assertThat(range("48,2,49,3").patches()).isEmpty();

        commit("update store set latitude = 48.86, longitude = 2.35 where name = 'London Market'");
        await().untilAsserted(() -> visitor.get(paris).shows("London Market"));
        assertThat(visitor.get(london).body()).doesNotContain("London Market");
    }

    @Test
    void theTrafficFillsTheCacheAndEditsTheShop() throws SQLException {
        String popular =
                "select md5(string_agg(product::text, '' order by id)) from product where id < 1000 and id <> 42";
        String before = value(popular);

        await().atMost(Duration.ofSeconds(30)).until(() -> !value(popular).equals(before));
        await().untilAsserted(() -> assertThat(demo.addresses().folder().resolve("pages"))
                .isDirectoryRecursivelyContaining("glob:**/product/2{,[!0-9]*}"));
    }

    @Test
    void onAPhoneAPageTellsWhereItCameFromAndWhenItGoesStale() throws SQLException {
        String badge = "document.querySelector('.provenance').innerText";
        Visitor edge = new Visitor(demo.addresses().edge().getPort());
        try (Browser phone = Browser.phone()) {
            phone.open(edge.url("/product/2500")).until("navigator.serviceWorker.controller");
            phone.open(edge.url("/product/2501")).until(badge + ".includes('origin')");
            phone.open(edge.url("/product/2501")).until(badge + ".includes('this device')");
            edge.get("/product/2502").isStored();
            phone.open(edge.url("/product/2502")).until(badge + ".includes('edge')");

            commit("update product set name = 'Renamed on a phone' where id = 2502");

            phone.until(badge + ".includes('has changed')");
            phone.click(".provenance a").until("document.title.includes('Renamed on a phone')");
        }
        assertThat(new Visitor(demo.addresses().dashboard().getPort())
                        .get("/api/edges")
                        .body())
                .contains("\"name\":\"demo\"");
    }

    @Test
    void aBusyPortIsNamed() throws IOException {
        try (var busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> Loopback.requireFree(busy.getLocalPort(), "--port"))
                    .isInstanceOf(SetupException.class)
                    .hasMessageStartingWith("Port " + busy.getLocalPort() + " is in use");
        }
    }

    private static AreaReport range(String area) throws IOException, BadReportException {
        try (var answer = URI.create(visitor.url("/_freshet/area/report?area=" + area))
                .toURL()
                .openStream()) {
            return AreaCodec.decodeRange(answer.readAllBytes());
        }
    }

    private static Connection connect() throws SQLException {
        return DriverManager.getConnection(
                DemoDatabase.jdbcUrl(URI.create(demo.addresses().database()).getPort()), DemoDatabase.USER, "");
    }

    private static void commit(String sql) throws SQLException {
        try (Connection connection = connect();
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String value(String sql) throws SQLException {
        try (Connection connection = connect();
                var statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            result.next();
            return result.getString(1);
        }
    }
}
