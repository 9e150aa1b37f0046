package dev.freshet.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.http.HttpReason;
import dev.freshet.http.Outline;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShadowTest {
    private static final String PRICE = "select price from product where id = ";

    @AutoClose
    private static final Scenario freshet = new Scenario(Map.of(
            "freshet.rules[0].bypass-text",
            "<form",
            "freshet.shadow",
            true,
            "freshet.http.max-body",
            "64KB",
            "freshet.phone.inject",
            true,
            "freshet.rules[0].path",
            "/ruled/*",
            "freshet.rules[0].ignore-cookies",
            "theme",
            "freshet.rules[0].ignore-parameters",
            "from",
            "freshet.rules[0].strip-set-cookie",
            "*",
            "freshet.rules[0].ignore-cache-control",
            "private"));

    private final ScriptedSite origin = freshet.site;
    private final Visitor client = freshet.client;
    private final Shadow shadow = freshet.bean(Shadow.class);

    @Test
    void everyAnswerIsTheOriginsOwnAndNoCopyLeaves() throws IOException {
        origin.page("/ruled/", visit -> {
            visit.header("Set-Cookie", "session=1");
            visit.header("Cache-Control", "private");
            visit.header("Content-Type", "text/html");
            visit.header(
                    "Saw",
                    visit.exchange().getRequestURI() + " "
                            + visit.exchange().getRequestHeaders().getFirst("Cookie"));
            return "<html><head></head>" + visit.sql(PRICE + 1);
        });
        store("/ruled/1");
        store("/product/1");
        int renders = origin.renders("/ruled/1?from=mail");

        Visitor.Reply reply =
                client.get("/ruled/1?from=mail", "Cookie", "theme=dark").isNotCached(HttpReason.SHADOW);

        assertThat(origin.renders("/ruled/1?from=mail")).isEqualTo(renders + 1);
        assertThat(reply.body()).isEqualTo("<html><head></head>price: 10\n");
        assertThat(reply.header("Saw")).isEqualTo("/ruled/1?from=mail theme=dark");
        assertThat(reply.header("Set-Cookie")).isEqualTo("session=1");
        assertThat(reply.header("Cache-Control")).isEqualTo("private");
        for (Visitor.Reply any : List.of(reply, client.get("/product/100"), client.post("/product/99", ""))) {
            assertThat(any.response().headers().map().keySet())
                    .noneMatch(name -> name.matches("(?i)freshet-.*|etag|age"));
        }
        assertThat(freshet.bean(PageStore.class).all())
                .allMatch(page -> page.content().staticBody() == null);
    }

    @Test
    void aWishForAnOutlineDoesNotReachTheOrigin() {
        origin.page(
                "/wish", visit -> "saw " + visit.exchange().getRequestHeaders().getFirst(Outline.HEADER));

        client.get("/wish", Outline.HEADER, Outline.VERSION).shows("saw null");
    }

    @Test
    void aWouldBeHitIsCountedUntilACommitDropsItsPage() {
        store("/product/2");
        assertThat(resultOf("/product/2")).containsExactly("fresh");

        freshet.commit("update product set price = 12 where id = 2");

        assertThat(resultOf("/product/2")).isEmpty();
        freshet.admin.get("/api/shadow").shows("\"enabled\":true").shows("\"wouldHit\":");
    }

    @Test
    void aTokenIsLearnedOnceAndAChangeThroughAFileIsWrong(@TempDir Path folder) throws IOException {
        Path banner = Files.writeString(folder.resolve("banner"), "open");
        origin.page("/file/", visit -> visit.sql(PRICE + 3) + Files.readString(banner) + " " + UUID.randomUUID());
        store("/file/3");
        assertThat(resultOf("/file/3")).containsExactly("fresh");
        int renders = origin.renders("/file/3");
        assertThat(resultOf("/file/3")).containsExactly("fresh");
        assertThat(origin.renders("/file/3")).isEqualTo(renders + 1);

        Files.writeString(banner, "closed");

        assertThat(resultOf("/file/3")).containsExactly("stale");
        client.get("/file/3").shows("closed");
        freshet.admin.get("/api/shadow").shows("\"stored\":\"open\",\"fresh\":\"closed\"");
    }

    @Test
    void aPageThatDiffersByAnIgnoredCookieIsWrongForThatVisitor() {
        origin.page(
                "/ruled/theme",
                visit -> visit.sql(PRICE + 4)
                        + visit.exchange().getRequestHeaders().getOrDefault("Cookie", List.of("plain")));
        store("/ruled/theme");

        assertThat(resultOf("/ruled/theme", "Cookie", "theme=dark")).containsExactly("stale");
        freshet.admin.get("/api/shadow").shows("\"stored\":\"plain\",\"fresh\":\"theme=dark\"");
    }

    @Test
    void aMismatchNamesTheHeadersOfItsVariantWithoutTheirValues() {
        AtomicBoolean changed = new AtomicBoolean();
        origin.page("/keyed/", visit -> {
            visit.header("Vary", "X-Partner");
            return visit.sql(PRICE + 9) + changed.get();
        });
        await().until(() -> !resultOf("/keyed/9", "X-Partner", "a-secret").isEmpty());
        changed.set(true);

        assertThat(resultOf("/keyed/9", "X-Partner", "a-secret")).containsExactly("stale");
        assertThat(freshet.admin.get("/api/shadow").body())
                .contains("x-partner")
                .doesNotContain("a-secret");
    }

    @Test
    void aCommitInFlightIsNoWrongHit() {
        AtomicBoolean racing = new AtomicBoolean();
        origin.page("/racing/", visit -> {
            if (racing.get()) {
                freshet.db.commit("update product set price = 12 where id = 5");
            }
            return visit.sql(PRICE + 5);
        });
        store("/racing/5");
        racing.set(true);

        assertThat(resultOf("/racing/5")).containsExactly("overtaken");
    }

    @Test
    void anEdgeKeepsNothingNotEvenWhatIsPublic() {
        origin.page("/public/", visit -> {
            visit.header("Cache-Control", "public, max-age=600");
            return visit.sql(PRICE + 6);
        });
        store("/public/6");
        try (TestEdge edge = new TestEdge(freshet.gateway().port(), Map.of())) {
            edge.client.get("/public/6").isNotCached(HttpReason.NOT_STORED_UPSTREAM);
            edge.client.post("/public/6", "").hasStatus(200);
        }
    }

    @Test
    void anEdgeRefusesTheSetting() {
        assertThatThrownBy(() -> new TestEdge(freshet.gateway().port(), Map.of("freshet.shadow", true)))
                .hasMessageContaining("An edge has no shadow mode");
    }

    @Test
    void aBodyTooLargeToHoldPassesWholeAndUnchecked() {
        origin.page("/growing/", PRICE + 7);
        store("/growing/7");
        origin.page("/growing/", visit -> "x".repeat(100_000));

        assertThat(resultOf("/growing/7")).containsExactly("unchecked");
        assertThat(client.get("/growing/7").body()).hasSize(100_000);
    }

    @Test
    void whatARuleKeepsOutWouldNotBeAHit() {
        origin.page("/ruled/form", visit -> visit.sql(PRICE + 8) + "<form>");

        assertThat(resultOf("/ruled/form")).isEmpty();
        assertThat(resultOf("/ruled/form")).isEmpty();
    }

    private void store(String target) {
        await().until(() -> !resultOf(target).isEmpty());
    }

    /** The results that one request adds: none unless it would have been a hit. */
    private List<String> resultOf(String target, String... headers) {
        shadow.caughtUp().join();
        Map<String, Long> before = shadow.view().results();
        client.get(target, headers).hasStatus(200).isNotCached(HttpReason.SHADOW);
        shadow.caughtUp().join();
        Map<String, Long> after = shadow.view().results();
        return after.keySet().stream()
                .filter(result -> !after.get(result).equals(before.get(result)))
                .toList();
    }
}
