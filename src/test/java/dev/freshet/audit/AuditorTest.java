package dev.freshet.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.cache.CacheListener;
import dev.freshet.cache.CacheManager;
import dev.freshet.config.AuditProperties;
import dev.freshet.core.Reason;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import dev.freshet.testing.Visitor;
import dev.freshet.web.Copy;
import dev.freshet.web.Probe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditorTest {
    private static final String PRICE = "select price from product where id = ";

    @AutoClose
    private static final Scenario freshet = new Scenario(Map.of(
            "freshet.server.trusted-proxies",
            "127.0.0.1",
            "freshet.audit.skip",
            "^/skipped/",
            "freshet.cache.clock-lifetime",
            "1m",
            "freshet.phone.inject",
            true));

    private final ScriptedSite origin = freshet.site;
    private final Visitor client = freshet.client;

    @Test
    void aPageThatChangedThroughAFileIsCaught(@TempDir Path folder) throws Exception {
        Path banner = Files.writeString(folder.resolve("banner"), "<b>open</b>");
        origin.page(
                "/file/", visit -> visit.sql(PRICE + visit.id()) + Files.readString(banner) + " " + UUID.randomUUID());
        List<Reason> causes = new CopyOnWriteArrayList<>();
        freshet.bean(CacheManager.class).addListener(new CacheListener() {
            @Override
            public void dropped(Drop drop) {
                causes.add(drop.cause());
            }
        });
        freshet.cache("/file/2");
        freshet.cache("/product/1");
        Page page = cached("/file/1");

        Files.writeString(banner, "<b>closed</b>");

        assertThat(audit(page)).isEqualTo(Result.STALE);
        assertThat(causes).containsSubsequence(AuditReason.AUDIT_MISMATCH, AuditReason.AUDIT_PROBATION);
        client.get("/file/2").isStored().shows("closed");
        client.get("/product/1").isHit();
        assertThat(lifetime(cached("/file/1"))).isBetween(Duration.ofSeconds(10), Duration.ofSeconds(15));
        assertThat(lifetime(cached("/product/2"))).isGreaterThanOrEqualTo(Duration.ofHours(1));
        Visitor.Reply json = freshet.admin
                .get("/api/audit")
                .shows("\"stored\":\"open\",\"fresh\":\"closed\"")
                .shows("/file/{id}");
        assertThat(json.header("Content-Type")).startsWith("application/json");
        freshet.admin.get("/actuator/prometheus").shows("freshet_audits_total{result=\"stale\"} 1");
    }

    @Test
    void aCommitInFlightRaisesNoAlarm() throws Exception {
        Page page = cached("/product/3");
        var pause = origin.pauseOnceAfterSql("/product/3");
        var audit = new FutureTask<>(() -> audit(page));
        new Thread(audit).start();
        pause.awaitArrival();

        freshet.db.commit("update product set price = 12 where id = 3");
        pause.release();

        assertThat(audit.get()).isEqualTo(Result.OVERTAKEN);
    }

    @Test
    void aCommitThatTheRenderSawRaisesNoAlarm() throws Exception {
        AtomicBoolean racing = new AtomicBoolean();
        origin.page("/racing/", visit -> {
            if (racing.get()) {
                freshet.db.commit("update product set price = 12 where id = 4");
            }
            return visit.sql(PRICE + 4);
        });
        Page page = cached("/racing/4");
        racing.set(true);

        assertThat(audit(page)).isEqualTo(Result.OVERTAKEN);
    }

    @Test
    void aTokenAndATimingRaiseNoAlarm() throws Exception {
        origin.page(
                "/noisy/",
                visit -> visit.sql(PRICE + 5) + "token=" + UUID.randomUUID() + " built by " + System.nanoTime());

        assertThat(audit(cached("/noisy/5"))).isEqualTo(Result.FRESH);
        client.get("/noisy/5").isHit();
    }

    @Test
    void itAsksAsAStrangerForTheVariantAndComparesAfterTransforms() throws Exception {
        AtomicReference<Map<String, List<String>>> asked = new AtomicReference<>();
        origin.page("/language/", visit -> {
            var headers = visit.exchange().getRequestHeaders();
            asked.set(headers);
            visit.header("Vary", "Accept-Language");
            visit.header("Content-Type", "text/html");
            return "<html><head></head>" + visit.sql(PRICE + 6) + headers.getFirst("Accept-Language")
                    + headers.getFirst("Host");
        });
        await().until(() -> client.get("/language/6?a=b", "Accept-Language", "de")
                .shows("page.js")
                .hit());

        assertThat(freshet.bean(Auditor.class).audit(stored("/language/6?a=b")))
                .isEqualTo(new Auditor.Audit(Result.FRESH, 1));
        assertThat(asked.get().get("X-Forwarded-For")).containsExactly("192.0.2.1");
        assertThat(asked.get().get("X-Request-Id")).hasSize(1);
        assertThat(asked.get().get(Probe.HEADER)).isNull();
    }

    @Test
    void aPageFromBehindATlsProxyIsAskedForUnderItsOwnScheme() throws Exception {
        origin.page(
                "/scheme/",
                visit -> visit.sql(PRICE + 10)
                        + visit.exchange().getRequestHeaders().get("X-Forwarded-Proto"));
        await().until(() -> client.get("/scheme/10", "X-Forwarded-Proto", "https")
                .shows("[https]")
                .hit());

        assertThat(audit(stored("/scheme/10"))).isEqualTo(Result.FRESH);
    }

    @Test
    void aFailingOriginIsNoVerdict() throws Exception {
        origin.page("/failing/", PRICE + 7);
        Page page = cached("/failing/7");
        origin.page("/failing/", "select 1 / 0");

        assertThat(audit(page)).isEqualTo(Result.FAILED);
        client.get("/failing/7").isHit();
    }

    @Test
    void pagesThatReadTheClockOrMatchARuleAreSkipped() throws Exception {
        origin.page("/clock/", "select now(), price from product where id = 8").page("/skipped/", PRICE + 8);

        assertThat(audit(cached("/clock/8"))).isEqualTo(Result.SKIPPED);
        assertThat(audit(cached("/skipped/8"))).isEqualTo(Result.SKIPPED);
    }

    @Test
    void aTicketThatWasNeverIssuedIsAnOrdinaryHeader() {
        freshet.cache("/product/9");

        client.get("/product/9", Probe.HEADER, UUID.randomUUID().toString()).isHit();
    }

    @Test
    void aBadPatternIsNamed() {
        Duration any = Duration.ofSeconds(1);
        assertThatThrownBy(() -> new AuditProperties(true, any, List.of("(a"), List.of(), any, any))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("ignore has (a");
    }

    private static Result audit(Page page) throws InterruptedException {
        return freshet.bean(Auditor.class).audit(page).result();
    }

    private static Page cached(String target) {
        freshet.cache(target);
        return stored(target);
    }

    private static Page stored(String target) {
        return freshet.bean(PageStore.class)
                .all()
                .filter(page -> page.resource().url().typeA().equals(target))
                .findAny()
                .orElseThrow();
    }

    private static Duration lifetime(Page page) {
        return ((Copy) page.content()).response().freshness().lifetime();
    }
}
