package dev.freshet.demo.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import java.net.URI;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;

class ShopTest {
    private static final String MARKUP = "<script>alert(1)</script> \"ß\" & [[${7*7}]] __${7*7}__";
    private static final Map<String, String> EDIT =
            Map.of("name", "Plain", "description", "Good.", "price", "7,5", "stock", "0");

    private static final Map<String, String> STORE =
            Map.of("name", "Plain", "hours", "Noon", "latitude", "-16.8", "longitude", "179.99");

    @AutoClose
    private static final TestDatabase db = new TestDatabase();

    @AutoClose
    private static ConfigurableApplicationContext shop;

    private static Shopper shopper;

    @BeforeAll
    static void open() throws Exception {
        try (Connection connection = db.connect()) {
            SampleData.install(connection);
        }
        shop = Shop.start(Map.of("server.port", 0, "spring.datasource.url", db.jdbcUrl() + "?user=postgres"));
        shopper = new Shopper(
                URI.create("http://127.0.0.1:" + shop.getEnvironment().getProperty("local.server.port")));
    }

    @Test
    void everyProductHasANameOfItsOwn() {
        assertThat(db.rows("select count(*), count(distinct name), max(id) from product")
                        .get(0))
                .containsOnly(String.valueOf(SampleData.PRODUCTS));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "/category/oolong",
                "/search?q=mint",
                "/search",
                "/product/42",
                "/product/4",
                "/product/42/edit",
                "/stores",
                "/stores/near?lat=51.507&lon=-0.128",
                "/stores/near?lat=90&lon=0",
                "/store/1/edit"
            })
    void pagesAreTheSameForEveryoneAndUseNothingFromElsewhere(String path) throws Exception {
        var page = shopper.get(path);

        assertThat(page.status()).isEqualTo(200);
        assertThat(page.response().headers().map()).doesNotContainKeys("set-cookie", "cache-control", "etag");
        assertThat(shopper.get(path, "Accept-Language", "de", "Accept", "application/json")
                        .response()
                        .body())
                .isEqualTo(page.response().body());
        assertThat(page.response().body()).startsWithIgnoringCase("<!doctype html>");
        assertThat(page.html().select("h1")).hasSize(1);
        for (var asset : page.html().select("link[href], [src]")) {
            String address = asset.attr(asset.hasAttr("src") ? "src" : "href");
            assertThat(address).startsWith("/assets/");
            assertThat(shopper.get(address).status()).isEqualTo(200);
        }
    }

    @Test
    void productPageShowsItsRowCategoryAndReviews() throws Exception {
        var page = shopper.get("/product/42");

        assertThat(page.text("h1")).isEqualTo(db.value("select name from product where id = 42"));
        assertThat(page.text(".price")).isEqualTo("€" + db.value("select price from product where id = 42"));
        assertThat(page.text(".crumbs")).isEqualTo("Shop Oolong");
        assertThat(page.text(".score a")).isEqualTo("4.3 from 3 reviews");
        assertThat(page.html().select(".reviews p").eachText())
                .hasSize(3)
                .allMatch(text -> text.startsWith("Sample review"));
    }

    @ParameterizedTest
    @CsvSource({"/category/green-tea, 500", "/search?q=MAO+feng, 50", "/search?q=tarraz%C3%BA, 50", "/search?q=%25, 0"})
    void followingNextVisitsEachMatchOnce(String first, int matches) throws Exception {
        List<String> seen = new ArrayList<>();
        for (String path = first; !path.isEmpty(); ) {
            var page = shopper.get(path);
            assertThat(page.text(".lead")).contains(matches + " products.");
            seen.addAll(page.html().select(".cards a").eachAttr("href"));
            path = page.html().select("a[rel=next]").attr("href");
        }
        assertThat(seen).hasSize(matches).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/nowhere",
                "/product/0",
                "/product/tea",
                "/product/99999999999999999999",
                "/product/9999/edit",
                "/store/9999/edit",
                "/category/soup",
                "/category/oolong?page=22",
                "/category/oolong?page=0",
                "/category/oolong?page=two",
                "/search?page=2147483647",
                "/assets/none.css"
            })
    void whatDoesNotExistIsAPageWithStatus404(String path) throws Exception {
        var page = shopper.get(path);

        assertThat(page.status()).isEqualTo(404);
        assertThat(page.text("h1")).isEqualTo("Nothing on this shelf.");
    }

    @Test
    void refusedRequestsSayWhy() throws Exception {
        for (String query : List.of("%00x", "x".repeat(101))) {
            var page = shopper.get("/search?q=" + query);
            assertThat(page.status()).isEqualTo(400);
            assertThat(page.text("main")).contains("at most 100 characters");
        }
        var wrongMethod = shopper.get("/product/1/reviews");
        assertThat(wrongMethod.status()).isEqualTo(405);
        assertThat(wrongMethod.header("Allow")).isEqualTo("POST");
    }

    @Test
    void anEditIsSavedAndItsTextStaysText() throws Exception {
        var saved = shopper.post("/product/7/edit", with(EDIT, "name", MARKUP));

        assertThat(saved.status()).isEqualTo(303);
        var page = shopper.get(saved.header("Location"));
        assertThat(page.text("h1")).isEqualTo(MARKUP);
        assertThat(page.html().title()).startsWith(MARKUP);
        assertThat(page.text(".price, .stock")).isEqualTo("€7.50 Sold out");
        assertThat(shopper.get("/product/7/edit").html().select("#name").val()).isEqualTo(MARKUP);
        var results = shopper.get("/search?q=%3Cscript%3E");
        assertThat(results.text(".cards .name")).isEqualTo(MARKUP);
        assertThat(results.html().select("script")).isEmpty();
    }

    @Test
    void aNewReviewComesFirst() throws Exception {
        var posted = shopper.post("/product/8/reviews", Map.of("rating", "2", "body", MARKUP));

        assertThat(posted.status()).isEqualTo(303);
        assertThat(shopper.get(posted.header("Location")).text(".reviews li:first-child"))
                .isEqualTo("★★☆☆☆ " + MARKUP);
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("edit", "name", " "),
                Arguments.of("edit", "name", "x".repeat(121)),
                Arguments.of("edit", "description", "a\0b"),
                Arguments.of("edit", "price", "-1"),
                Arguments.of("edit", "price", "1.234"),
                Arguments.of("edit", "price", "1e9"),
                Arguments.of("edit", "stock", "99999999999"),
                Arguments.of("reviews", "rating", "6"),
                Arguments.of("reviews", "body", ""),
                Arguments.of("reviews", "body", "x".repeat(2001)));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsShownAtItsFieldAndNothingIsSaved(String form, String field, String value) throws Exception {
        String state = "select product::text, (select count(*) from review) from product where id = 9";
        var before = db.rows(state);
        var valid = form.equals("edit") ? EDIT : Map.of("rating", "4", "body", "Good.");

        var page = shopper.post("/product/9/" + form, with(valid, field, value));

        assertThat(page.status()).isEqualTo(422);
        assertThat(page.html().select(".problem").eachAttr("id")).containsExactly(field + "-problem");
        assertThat(page.html().select("[aria-invalid=true]").eachAttr("id")).containsExactly(field);
        assertThat(db.rows(state)).isEqualTo(before);
    }

    @Test
    void aTownShowsItsOwnStoresNearestFirst() throws Exception {
        var towns = shopper.get(
                shopper.get("/").html().select("a:contains(Find a store)").attr("href"));
        var page = shopper.get(towns.html().select("a:contains(Kyoto)").attr("href"));

        assertThat(page.html().select(".stores .name").eachText())
                .hasSize(10)
                .startsWith("Kyoto Central")
                .allMatch(name -> name.startsWith("Kyoto"));
        assertThat(page.html().select(".distance").eachText()).isSorted().endsWith("4.4 km");
    }

    @Test
    void aMovedStoreIsFoundAcrossTheDateLine() throws Exception {
        var saved = shopper.post("/store/2/edit", with(STORE, "name", MARKUP));

        assertThat(shopper.get(saved.header("Location")).text(".stores .name")).isEqualTo(MARKUP);
        assertThat(shopper.get("/stores/near?lat=-16.8&lon=-179.99").text(".distance"))
                .isEqualTo("2.1 km");
    }

    @ParameterizedTest
    @CsvSource({"name, ''", "hours, ''", "latitude, 90.1", "latitude, NaN", "longitude, -181", "longitude, 1e1"})
    void aMistakeInAStoreIsShownAtItsField(String field, String value) throws Exception {
        var page = shopper.post("/store/3/edit", with(STORE, field, value));

        assertThat(page.status()).isEqualTo(422);
        assertThat(page.html().select(".problem").eachAttr("id")).containsExactly(field + "-problem");
        assertThat(db.value("select name from store where id = 3")).isEqualTo("Amsterdam Old Town");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "lat=1", "lat=91&lon=0", "lat=NaN&lon=0", "lat=1&lat=2&lon=3"})
    void aBadPointIsRefusedWithTheRanges(String query) throws Exception {
        var page = shopper.get("/stores/near?" + query);

        assertThat(page.status()).isEqualTo(400);
        assertThat(page.text("main")).contains("from -90 to 90");
    }

    @Test
    void aPreparedDatabaseWithoutStoresGainsThemAndKeepsItsEdits() throws Exception {
        try (TestDatabase old = new TestDatabase();
                Connection connection = old.connect()) {
            SampleData.install(connection);
            old.commit("drop table store, town; update product set name = 'Edited' where id = 1");
            new Preparer(old).apply();

            SampleData.install(connection);
            old.commit("delete from store where id = 1");
            SampleData.install(connection);

            assertThat(old.value("select count(*) from store")).isEqualTo("119");
            assertThat(old.value("select name from product where id = 1")).isEqualTo("Edited");
        }
    }

    @Test
    void missingFieldsAreMistakesToo() throws Exception {
        assertThat(shopper.post("/product/9/edit", Map.of()).html().select(".problem"))
                .hasSize(4);
    }

    @Test
    void onlyAWellFormedTraceReachesTheSql() throws Exception {
        String trace = "00-" + "ab".repeat(16) + "-" + "cd".repeat(8) + "-01";
        String logged =
                "select query from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()";

        shopper.get("/", "traceparent", trace);
        assertThat(db.rows(logged).toString()).contains("/*traceparent='" + trace + "'*/");

        assertThat(shopper.get("/", "traceparent", "*/ not a trace").status()).isEqualTo(200);
        assertThat(db.rows(logged).toString()).doesNotContain("not a trace");
    }

    private static Map<String, String> with(Map<String, String> form, String field, String value) {
        Map<String, String> changed = new HashMap<>(form);
        changed.put(field, value);
        return changed;
    }
}
