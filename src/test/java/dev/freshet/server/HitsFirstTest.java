package dev.freshet.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.Headers;
import dev.freshet.http.Request;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.Wire;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.FreshetFilter;
import dev.freshet.web.Probe;
import dev.freshet.web.QuickHits;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;

/** Hits that are answered ahead of the filter, on the thread that read them. */
class HitsFirstTest {
    /** An unknown ticket changes nothing, except that only the filter can tell so. */
    private static final String THROUGH_THE_FILTER = Probe.HEADER + ": unknown";

    private static final int THREADS = 16;

    @AutoClose
    private static final Scenario shop = new Scenario(Map.of("freshet.server.max-threads", THREADS));

    private static int port;

    @BeforeAll
    static void servesPagesOfAnySize() {
        port = shop.gateway().port();
        shop.site.page("/padded/", visit -> {
            visit.header("ETag", "\"v1\"");
            visit.header("Vary", "Accept-Language");
            return visit.sql("select price from product where id = 1") + "x".repeat(Integer.parseInt(visit.id()));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /padded/10           | Accept: */*                  | 200 | hit
            /padded/11!.html     | Accept: */*                  | 200 | hit
            /padded/20000        | Accept-Encoding: gzip        | 200 | hit
            /padded/300000       | Accept: */*                  | 200 | hit
            /padded/12           | If-None-Match: "v1"          | 304 | hit
            /padded/13           | If-None-Match: "v0"          | 200 | hit
            /padded/14           | Range: bytes=0-1             | 206 | hit
            /padded/15           | Cookie: _ga=1                | 200 | hit
            /padded/16           | X-Forwarded-Host: other.test | 200 | hit
            /padded/17           | Cookie: session=1            | 200 | bypass
            /padded/18           | Authorization: Basic eDp5    | 200 | bypass
            /padded/19           | X-Api-Key: 1                 | 200 | bypass
            """)
    void theAnswerIsTheFiltersOwnColdOrHot(String target, String header, int status, String outcome)
            throws IOException {
        cache(target);
        for (int hits = 0; hits < 20; hits++) {
            List<String> quick = answer(target, header);
            assertThat(quick).containsExactlyInAnyOrderElementsOf(answer(target, header, THROUGH_THE_FILTER));
            assertThat(quick.get(0)).startsWith("HTTP/1.1 " + status);
            assertThat(quick).anyMatch(line -> line.startsWith("Cache-Status") && line.contains(outcome));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TRACE /_freshet/report  | GET, HEAD
            POST /_freshet/report   | GET, HEAD
            TRACE /_freshet/fence   | POST
            GET /_freshet/fence     | POST
            """)
    void freshetsOwnRoutesNameTheirMethodsAndRepeatNoRequest(String line, String allowed) throws IOException {
        try (Wire wire = Wire.to(port)) {
            wire.request(line, "Cookie: session=secret");
            Wire.Message answer = wire.message();
            assertThat(answer.head().status()).isEqualTo(405);
            assertThat(answer.head().header("Allow")).isEqualTo(allowed);
            assertThat(answer.body()).doesNotContain("secret");
        }
    }

    @Test
    void anotherVariantOrHostIsNoHit() throws IOException {
        cache("/padded/30");
        assertThat(Wire.get(port, "/padded/30", "Accept-Language: de").head().header("Cache-Status"))
                .contains("miss");
        assertThat(shop.client.get("/padded/30").hit()).isFalse();
    }

    @Test
    void pipelinedHitsAndMissesComeBackInOrder() throws IOException {
        cache("/padded/40");
        try (Wire wire = Wire.to(port)) {
            List<Integer> sizes = List.of(40, 41, 40, 40, 42, 40);
            wire.send(sizes.stream()
                    .map(size -> "GET /padded/" + size + " HTTP/1.1\r\nHost: shop.example\r\n\r\n")
                    .collect(Collectors.joining()));
            for (int size : sizes) {
                assertThat(wire.message().body()).matches("[^x]+x{" + size + "}");
            }
        }
    }

    @Test
    void aConnectionThatPipelinesDoesNotKeepTheSelector() throws IOException {
        cache("/padded/45");
        int sent = 4 * HitsFirst.MAX_IN_A_ROW;
        List<Boolean> onSelector = new CopyOnWriteArrayList<>();
        Server server = shop.bean(Ports.class).visitors().getServer();
        server.setRequestLog((request, response) -> onSelector.add(StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().contains("SelectableChannel")))));
        try (Wire wire = Wire.to(port)) {
            wire.send("GET /padded/45 HTTP/1.1\r\nHost: shop.example\r\n\r\n".repeat(sent));
            for (int i = 0; i < sent; i++) {
                assertThat(wire.message().head().header("Cache-Status")).isEqualTo("freshet; hit");
            }
            await().until(() -> onSelector.size() >= sent);
        } finally {
            server.setRequestLog(null);
        }
        assertThat(onSelector).contains(true, false);
    }

    @Test
    void slowVisitorsAreBoundedEvenIfTheyShareABody() {
        cache("/padded/20001");
        QuickHits hits = shop.bean(FreshetFilter.class).quickHits();
        var request = new Request("GET", Headers.NONE, () -> "127.0.0.1", false);
        var page = new Resource("http", "shop.example", new PageUrl("/padded/20001"));
        Response neverReads =
                Mockito.mock(Response.class, Mockito.withSettings().stubOnly());
        Mockito.when(neverReads.getHeaders()).thenAnswer(call -> HttpFields.build());

        long taken = IntStream.range(0, 5_000)
                .filter(n -> hits.send(request, page, neverReads, Callback.NOOP))
                .count();

        assertThat(taken).isBetween(1_000L, 2_049L);
    }

    @Test
    void hitsGoOnOverOpenConnectionsWhileEveryThreadWaitsForTheOrigin() throws IOException {
        cache("/padded/50");
        CountDownLatch release = new CountDownLatch(1);
        shop.site.page("/stuck/", visit -> {
            Uninterruptibles.awaitUninterruptibly(release);
            return "late";
        });
        var threads =
                (QueuedThreadPool) shop.bean(Ports.class).visitors().getServer().getThreadPool();
        try (Wire wire = Wire.to(port)) {
            wire.request("GET /padded/50");
            wire.message();
            var stuck = IntStream.range(0, 2 * THREADS)
                    .mapToObj(n -> shop.client.getAsync("/stuck/" + n))
                    .toList();
            await().until(() -> threads.getQueueSize() > 0);

            wire.request("GET /padded/50");
            assertThat(wire.message().head().header("Cache-Status")).isEqualTo("freshet; hit");
            release.countDown();
            stuck.forEach(reply -> reply.join().shows("late"));
        } finally {
            release.countDown();
        }
    }

    private static void cache(String target) {
        await().pollDelay(Duration.ZERO)
                .until(() ->
                        Wire.get(port, target).head().header("Cache-Status").contains("hit"));
    }

    /** The first line, the headers that do not tell the time, and the body. */
    private static List<String> answer(String target, String... headers) throws IOException {
        try (Wire wire = Wire.to(port)) {
            wire.request(
                    "GET " + target,
                    Stream.concat(Stream.of(headers), Stream.of("Connection: close"))
                            .toArray(String[]::new));
            Wire.Head head = wire.head();
            List<String> lines = new ArrayList<>(List.of(head.line()));
            for (Headers.Field field : head.headers().fields()) {
                boolean timed = Set.of("Age", "Date").contains(field.name());
                lines.add(field.name() + (timed ? "" : ": " + field.value()));
            }
            lines.add(wire.rest());
            return lines;
        }
    }
}
