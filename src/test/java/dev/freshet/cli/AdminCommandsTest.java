package dev.freshet.cli;

import static dev.freshet.cli.MainTest.freshet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ObjectArrays;
import dev.freshet.capture.tap.Tap;
import dev.freshet.testing.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that talk to a gateway's admin port, here one with a token, an access log and values on show. */
class AdminCommandsTest {
    static final String TOKEN = "a-token-for-tests";

    @TempDir
    static Path logs;

    static Scenario shop;

    @BeforeAll
    static void start() {
        shop = new Scenario(Map.of(
                "freshet.admin.token",
                TOKEN,
                "freshet.admin.show-values",
                true,
                "freshet.admin.access-log",
                logs.resolve("access.log").toString()));
    }

    @AfterAll
    static void stop() throws Exception {
        shop.close();
    }

    static MainTest.Outcome run(String... words) {
        String[] flags = {"--admin-port=" + shop.gateway().adminPort(), "--admin.token=" + TOKEN};
        return freshet(ObjectArrays.concat(words, flags, String.class));
    }

    @Test
    void onlyTheProbesAreOpen() {
        shop.admin.get("/actuator/health/readiness").hasStatus(200);
        for (String path : List.of("/", "/api/drops", "/api/tap", "/actuator/prometheus")) {
            assertThat(shop.admin.get(path).hasStatus(401).header("WWW-Authenticate"))
                    .startsWith("Basic");
            shop.admin.get(path, "Authorization", "Bearer " + TOKEN).hasStatus(200);
        }
        assertThat(freshet("purge", "--all", "--admin-port=" + shop.gateway().adminPort())
                        .err())
                .contains("FRESHET_ADMIN_TOKEN");
    }

    @Test
    void explainThenPurge() {
        shop.cache("/product/1");
        assertThat(run("explain", "/product/1").out())
                .contains("/product/1 is cached", "depends on public.product", "where id = 1", "own (request-id)");
        assertThat(run("purge", "/product/1").out()).startsWith("Purged 1 page.");
        assertThat(shop.client.get("/product/1").hit()).isFalse();
        assertThat(run("purge").err()).startsWith("Say what to purge");
    }

    @Test
    void explainNamesTheStatementThatKeptAPageOut() {
        shop.site.page("/lucky", "select 'secret', random()");

        assertThat(run("explain", "/lucky").out())
                .contains("volatile-sql", "The statement that kept it out:", "select ?, random ()", "from 127.0.0.1")
                .doesNotContain("secret");
    }

    @Test
    void explainGivesTheRuleToPaste() {
        shop.site.page("/about", visit -> "no SQL here");
        assertThat(run("explain", "/about").out()).contains("is not cached", "no-sql", "  - path: '/about'");
    }

    @Test
    void doctorSendsTheToken() {
        assertThat(run(
                                "doctor",
                                "--database=" + shop.db.url(),
                                "--tap-port=" + shop.bean(Tap.class).port())
                        .out())
                .contains("connections")
                .doesNotContain("no gateway answers");
    }

    @Test
    void valuesShowOnceTurnedOn() {
        shop.cache("/product/2");
        shop.commit("update product set price = 12 where id = 2");
        await().untilAsserted(() -> shop.admin
                .get("/api/drops", "Authorization", "Bearer " + TOKEN)
                .shows("\"before\":{\"price\":\"10\"},\"after\":{\"price\":\"12\"}"));
    }

    @Test
    void theAccessLogHasALineOfJsonForEachRequest() {
        shop.client.get("/product/3?a=b", "Cookie", "session=secret");
        await().untilAsserted(() -> assertThat(logs.resolve("access.log"))
                .content()
                .contains("\"path\":\"/product/3\",\"query\":\"a=b\"", "\"outcome\":\"bypassed\",\"reason\":\"cookie\"")
                .doesNotContain("secret"));
    }
}
