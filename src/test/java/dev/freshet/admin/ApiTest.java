package dev.freshet.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.admin.history.History;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.cache.CacheManager;
import dev.freshet.core.OwnRequest;
import dev.freshet.core.Readiness;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ApiTest {
    @AutoClose
    static final Scenario shop = new Scenario();

    static JsonNode json(Visitor.Reply reply) {
        return JsonMapper.shared().readTree(reply.hasStatus(200).body());
    }

    static JsonNode api(String call) {
        return json(shop.admin.get("/api/" + call));
    }

    static int purge(String body) {
        return json(shop.admin.post("/api/purge", body, "Content-Type", "application/json"))
                .path("purged")
                .asInt();
    }

    static JsonNode explain(String url) {
        return api("explain?url=" + URLEncoder.encode(url, StandardCharsets.UTF_8));
    }

    @Test
    void aDropHasItsWholeChainAndNoValue() {
        String eurl = shop.cache("/product/1").header("Freshet-EURL");
        shop.commit("update product set price = 31337.0 * 1000 where id = 1");

        JsonNode drop = await().until(() -> api("drops?q=" + eurl).at("/drops/0"), JsonNode::isObject);

        assertThat(drop.path("url").asString()).isEqualTo(shop.client.url("/product/1"));
        assertThat(drop.path("cause").asString()).isEqualTo("row-changed");
        assertThat(drop.at("/transaction/xid").asString())
                .isEqualTo(shop.db
                        .rows("select xmin from product where id = 1")
                        .get(0)
                        .get(0));
        assertThat(drop.path("change"))
                .hasToString("{\"operation\":\"update\",\"table\":\"public.product\",\"columns\":[\"price\"]}");
        assertThat(drop.at("/statement/sql").asString())
                .isEqualToIgnoringCase("select price from product where id = ?");
        assertThat(drop.at("/statement/reads").asString()).endsWith("where id = ?");
        assertThat(drop.at("/report/number").asLong()).isPositive();
        assertThat(drop.toString()).doesNotContain("31337000");
    }

    @Test
    void aPageShowsItsNamesItsFootprintAndItsHits() {
        String eurl = shop.cache("/product/2?a=b").header("Freshet-EURL");

        JsonNode page = await().until(() -> api("page?url=/product/2!a=b.html"), found -> {
            shop.client.get("/product/2?a=b").isHit();
            return found.at("/copies/0/hits").asInt() > 0;
        });

        assertThat(page.path("typeA").asString()).isEqualTo("/product/2?a=b");
        assertThat(page.path("eurl").asString()).isEqualTo(eurl);
        assertThat(page.at("/copies/0/statements/0/reads/0/table").asString()).isEqualTo("public.product");
        assertThat(api("status").at("/totals/savedSeconds").asDouble()).isPositive();
    }

    @Test
    void aPurgeDropsWhatItNamesAndNoMore() {
        shop.site.page("/category/", "select name from category where id = {id}");
        Stream.of("/product/10", "/product/11", "/product/20", "/product/21", "/category/1")
                .forEach(shop::cache);

        assertThat(purge("{\"url\": \"http://other.example/product/10\"}")).isZero();
        assertThat(purge("{\"url\": \"" + shop.client.url("/product/10") + "\"}"))
                .isOne();
        shop.client.get("/product/11").isHit();
        assertThat(purge("{\"prefix\": \"/product/21\"}")).isOne();
        assertThat(purge("{\"table\": \"category\"}")).isOne();
        shop.client.get("/product/20").isHit();
        assertThat(purge("{\"all\": true}")).isGreaterThanOrEqualTo(2);
        assertThat(shop.client.get("/product/20").hit()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                            | exactly one
            {"url": "/a", "all": true}    | exactly one
            {"all": false}                | only be true
            {"prefix": ""}                | exactly one
            {"url": "product"}            | Give a path
            {"url": "/a\\r\\nX: y"}       | Give a path
            {"table": "prodcut"}          | no table or view named prodcut
            {"uri": "/a"}                 | does not take uri
            {"url": ["/a"]}               | flat object
            {"url"                        | not JSON
            """)
    void aBadPurgeSaysWhatIsWrong(String body, String words) {
        shop.admin
                .post("/api/purge", body, "Content-Type", "application/json")
                .hasStatus(400)
                .shows(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /api/drops?limit=0       | 400 | from 1 to 1000
            /api/drops?before=x      | 400 | whole number
            /api/drops?search=x      | 400 | does not take search
            /api/page                | 400 | needs url
            /api/purge               | 405 | Use POST
            /api/drop                | 404 | drops
            /types.d.ts              | 404 | nothing at this path
            """)
    void aBadCallSaysWhatIsWrong(String target, int status, String words) {
        shop.admin.get(target).hasStatus(status).shows(words);
    }

    @Test
    void aWrongMethodIsToldTheRightOne() {
        assertThat(shop.admin.get("/api/purge").response().headers().allValues("Allow"))
                .containsExactly("POST");
    }

    @Test
    void explainAsksForAPageThatNobodyHasAskedFor() {
        shop.site.page("/new/", "select name from category where id = {id}");

        JsonNode page = explain("https://shop.example/new/2");

        assertThat(page.path("url").asString()).isEqualTo("http://shop.example/new/2");
        assertThat(page.path("cached").asBoolean()).isTrue();
        assertThat(page.at("/copy/statements/0/reads/0/table").asString()).isEqualTo("public.category");
    }

    @Test
    void explainDoesNotStoreWhatASiteShowsToLoopback() {
        shop.site.page("/insider/", visit -> {
            var headers = visit.exchange().getRequestHeaders();
            return visit.sql("select name from category") + headers.getFirst("X-Forwarded-For") + " "
                    + headers.getFirst(OwnRequest.HEADER);
        });

        assertThat(explain(shop.client.url("/insider/1")).path("cached").asBoolean())
                .isTrue();

        shop.client.get("/insider/1").isHit().shows("192.0.2.1 null");
        shop.client.get("/insider/2", OwnRequest.HEADER, "http guess").shows("127.0.0.1 null");
    }

    @Test
    void theFenceHasNoAgeBeforeTheFirstOne() {
        CacheManager unfenced = Mockito.mock(CacheManager.class);
        var source = new Vitals.Source(unfenced, () -> null, shop.bean(History.class), false);
        var vitals = new Vitals(
                new DefaultListableBeanFactory().getBeanProvider(Readiness.class),
                shop.bean(PageStore.class),
                shop.bean(Traffic.class),
                source);

        assertThat(vitals.levels().fenceAgeMillis()).isNull();
        assertThat(api("status").at("/levels/fenceAgeMillis").isNumber()).isTrue();
    }

    @Test
    void whatIsNotCachedComesWithItsReasonAndRule() {
        shop.site.page("/basket/", visit -> {
            visit.header("Set-Cookie", "basket=secret");
            return visit.sql("select name from category");
        });
        shop.client.get("/basket/1?token=secret", "Cookie", "theme=secret");

        JsonNode page = explain("/basket/2");

        assertThat(page.path("reason").asString()).isEqualTo("set-cookie");
        assertThat(page.path("rule").asString()).contains("path: '/basket/*'", "strip-set-cookie: ['basket']");
        await().untilAsserted(() -> assertThat(api("uncached").toString())
                .contains("/basket/{id}", "ignore-cookies: ['theme']")
                .doesNotContain("secret"));
    }

    @Test
    void aNeedlessDropCountsAsIdentical() {
        shop.db.commit("create table stock (id int primary key, n int); insert into stock values (1, 5)");
        shop.awaitApplied();
        shop.site.page("/stock", "select n > 0 from stock");
        for (int n : List.of(4, 0)) {
            shop.cache("/stock");
            shop.commit("update stock set n = " + n);
        }
        shop.cache("/stock");

        await().untilAsserted(() -> assertThat(api("uncached").path("tables").toString())
                .contains("{\"name\":\"public.stock\",\"drops\":2,\"rerendered\":2,\"identical\":1}"));
    }

    @Test
    void anotherSiteCanNeitherPurgeNorRead() {
        shop.cache("/product/30");
        shop.admin
                .post(
                        "/api/purge",
                        "{\"all\": true}",
                        "Content-Type",
                        "application/json",
                        "Origin",
                        "http://other.example")
                .hasStatus(403);
        shop.admin
                .post("/api/purge", "{\"all\": true}", "Content-Type", "text/plain")
                .hasStatus(415);
        shop.admin.get("/api/drops", "Sec-Fetch-Site", "cross-site").hasStatus(403);
        shop.client.get("/product/30").isHit();
        assertThat(shop.admin.get("/").header("Content-Security-Policy")).startsWith("default-src 'none'");
    }

    @Test
    void anEdgeHasTheGuardItsOutcomesAndItsMetrics() throws Exception {
        try (var edge = new TestEdge(shop.gateway().port(), Map.of())) {
            edge.cache("/product/50");
            edge.admin.get("/api/status").shows("\"role\":\"edge\"");
            edge.admin.get("/api/status", "Origin", "http://other.example").hasStatus(403);
            edge.admin.get("/api/drops").hasStatus(404);
            await().untilAsserted(() -> edge.admin
                    .get("/actuator/prometheus")
                    .shows("freshet_requests_total{outcome=\"stored\",reason=\"none\"} 1"));
        }
    }

    @Test
    void alertsAndPanelsNameOnlyRealMetrics() throws IOException {
        Set<String> served = shop.admin
                .get("/actuator/prometheus")
                .hasStatus(200)
                .body()
                .lines()
                .map(line -> line.replaceFirst("[{ ].*", ""))
                .collect(Collectors.toSet());
        for (String file : List.of("config/alerts.yml", "config/grafana-dashboard.json", "docs/dashboard.md")) {
            assertThat(Pattern.compile("\\b(freshet|jvm|process)_(?!history\\b)\\w+")
                            .matcher(Files.readString(Path.of(file)))
                            .results())
                    .as(file)
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(served).contains(name.group()));
        }
    }

    @Test
    void metricsAreLabelledByReasonAndNeverByUrl() {
        shop.client.get("/product/40", "Authorization", "Bearer x");
        await().untilAsserted(() -> assertThat(
                        shop.admin.get("/actuator/prometheus").body())
                .contains("freshet_requests_total{outcome=\"bypassed\",reason=\"authorization\"} 1", "freshet_ready 1")
                .doesNotContain("/product"));
    }
}
