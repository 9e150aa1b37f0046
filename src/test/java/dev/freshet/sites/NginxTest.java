package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.cache.CacheManager;
import dev.freshet.http.HttpReason;
import dev.freshet.store.CacheDirectory;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.Visitor;
import dev.freshet.url.PageUrl;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code config/nginx.conf} with only the lines marked "yours" and its folder for leases changed. */
class NginxTest {
    private static final String FROM_FILE = "nginx; hit";

    @TempDir
    private static Path home;

    private static Scenario shop;
    private static Process nginx;
    private static Visitor front;

    @BeforeAll
    static void start() throws Exception {
        Programs.require("/usr/sbin/nginx");
        shop = new Scenario(Map.of("freshet.server.trusted-proxies", "127.0.0.1"));
        shop.site.page("/page", visit -> {
            visit.header("Content-Type", "text/html; charset=windows-1252");
            visit.header("Content-Security-Policy", "default-src 'self'");
            return visit.exchange().getRequestURI() + " " + visit.sql("select price from product where id = 1");
        });
        shop.site.page("/json", visit -> {
            visit.header("Content-Type", "application/json");
            return visit.sql("select price from product where id = 1");
        });
        shop.site.page("/unlisted", visit -> {
            visit.header("X-Robots-Tag", "noindex");
            return visit.sql("select price from product where id = 1");
        });

        int port = Programs.freePort();
        String recipe = Files.readString(Path.of("config/nginx.conf"))
                .replace(":8080", ":" + shop.gateway().port())
                .replace(":8081", ":" + shop.gateway().adminPort())
                .replace("listen 80", "listen 127.0.0.1:" + port)
                .replace("/var/lib/freshet", shop.dataDir.toString())
                .replace("/var/cache/nginx-freshet", home + "/leases");
        String folders = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(kind -> kind + "_temp_path " + kind + ";")
                .collect(Collectors.joining());
        Path conf = Files.writeString(
                home.resolve("nginx.conf"),
                "daemon off; user " + System.getProperty("user.name") + "; pid pid; events {} http { access_log off; "
                        + folders + recipe + "}");
        Path log = home.resolve("log");
        nginx = new ProcessBuilder("/usr/sbin/nginx", "-p", home.toString(), "-c", conf.toString(), "-e", "stderr")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Programs.awaitListening(nginx, port, log);
        front = new Visitor(port);
    }

    @AfterAll
    static void stop() throws Exception {
        if (nginx != null) {
            Programs.stop(nginx);
            shop.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/page", "/page/", "/page?a=1&b=x/y", "/page/caf%C3%A9?q=%2F!"})
    void aFileStandsInForItsPageUnderBothNames(String target) {
        for (String name : List.of(target, new PageUrl(target).typeB())) {
            Visitor.Reply reply = fromFile(name).shows(target + " price");

            assertThat(reply.response().headers().allValues("Content-Type"))
                    .containsExactly("text/html; charset=windows-1252");
            assertThat(reply.header("Content-Security-Policy")).isEqualTo("default-src 'self'");
            assertThat(reply.response().headers().map()).doesNotContainKeys("etag", "last-modified");
        }
    }

    @Test
    void aCommitShowsAtOnceAndTextStaysText() {
        assertThat(fromFile("/product/2").header("Content-Type")).startsWith("text/plain");

        shop.commit("update product set price = 12 where id = 2");

        front.get("/product/2").shows("price: 12");
    }

    @ParameterizedTest
    @CsvSource({
        "Cookie, session=1",
        "Cookie, 0",
        "Authorization, Bearer x",
        "X-API-Key, k",
        "X-Redmine-API-Key, k",
        "Private-Token, k",
        "HX-Request, true",
        "Accept, application/json"
    })
    void aRequestThatMayGetAnotherPageGetsNoFile(String header, String value) {
        fromFile("/product/3");

        assertThat(front.get("/product/3", header, value).cacheStatus()).startsWith("freshet; fwd=");
    }

    @Test
    void aPostReachesTheSiteWithItsBody() {
        shop.site.page(
                "/echo",
                visit -> new String(visit.exchange().getRequestBody().readAllBytes(), StandardCharsets.UTF_8)
                        + visit.sql("select price from product where id = 4"));
        fromFile("/echo");

        front.post("/echo", "a=1").isNotCached(HttpReason.METHOD).shows("a=1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/json", "/unlisted"})
    void aPageThatAFileWouldMisrepresentComesFromFreshet(String target) {
        await().until(() -> front.get(target).hit());
        shop.bean(CacheDirectory.class).caughtUp().join();

        assertThat(front.get(target).cacheStatus()).isEqualTo("freshet; hit");
    }

    @Test
    void filesThatADeadGatewayLeftAreNotSentPastTheBound() throws Exception {
        fromFile("/product/5");
        Path file = shop.dataDir
                .resolve("pages")
                .resolve(URI.create(front.url("/")).getAuthority())
                .resolve("product/5!.html");
        shop.stopGateway();
        try {
            // A clean stop takes its files along, where a kill would leave them.
            Files.createDirectories(file.getParent());
            Files.writeString(file, "left behind");
            Thread.sleep(CacheManager.FENCE_TRUST.toMillis());

            front.get("/product/5").hasStatus(502);
        } finally {
            shop.startGateway();
        }
    }

    @Test
    void aLeaseEndsBeforeTheTrustInItsFence() {
        fromFile("/product/6");

        Visitor.Reply lease = lease("/product/6").hasStatus(204);

        Instant lastSecond = Instant.ofEpochSecond(
                Long.parseLong(lease.header("X-Accel-Expires").substring(1)));
        assertThat(lastSecond.plusSeconds(1)).isBefore(Instant.now().plus(CacheManager.FENCE_TRUST));
    }

    @Test
    void anUnsoundDirectoryGetsNoLease() throws IOException {
        fromFile("/product/7");
        CacheDirectory directory = shop.bean(CacheDirectory.class);
        Path pages = shop.dataDir.resolve("pages");
        Path aside = Files.move(pages, shop.dataDir.resolve("aside"));
        Files.createFile(pages);
        try {
            directory.clear();

            assertThat(directory.sound()).isFalse();
            lease("/product/7").hasStatus(403);
        } finally {
            Files.delete(pages);
            Files.move(aside, pages);
            await().until(directory::sound);
            shop.bean(CacheManager.class).purge(page -> true);
        }
    }

    private static Visitor.Reply lease(String target) {
        return shop.admin.get(
                "/api/file-lease",
                "Page-Scheme",
                "http",
                "Page-Host",
                URI.create(front.url("/")).getAuthority(),
                "Page-Target",
                target);
    }

    private static Visitor.Reply fromFile(String target) {
        return await().atMost(Duration.ofSeconds(5))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> front.get(target), reply -> reply.cacheStatus().equals(FROM_FILE));
    }
}
