package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.http.Body;
import dev.freshet.http.HttpReason;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StreamingTest {
    private final CountDownLatch proceed = new CountDownLatch(1);

    @AutoClose
    private final CachedSite site = new CachedSite("http: {max-body: 64KB, max-buffered: 64KB}");

    @Test
    void aLargeBodyStreamsThroughWhole() {
        site.origin = (request, response) -> {
            for (int i = 0; i < 100; i++) {
                page(response, "x".repeat(1000));
            }
        };
        assertThat(site.get("/p").isNotCached(HttpReason.TOO_LARGE).body()).hasSize(100_000);
    }

    @Test
    void bodiesOnTheirWayShareOneBudget() {
        site.origin = (request, response) -> {
            page(response, "x".repeat(40_000));
            if (request.getRequestURI().equals("/outer")) {
                page(response, site.get("/inner").cacheStatus().endsWith("buffers-full") ? "full" : "room");
            }
        };
        site.get("/outer").shows("full");
        site.get("/inner").isStored();
    }

    @Test
    void aSlowBodyReachesTheVisitorBeforeItEnds() throws Exception {
        try (var impatient = new CachedSite("http.max-hold: 20ms")) {
            impatient.origin = (request, response) -> {
                page(response, "first");
                proceed.await();
                response.getOutputStream().print(" last");
            };
            var reply = impatient.open("GET", "/p");

            assertThat(reply.body().readNBytes(5)).asString().isEqualTo("first");
            proceed.countDown();
            assertThat(reply.body()).hasContent(" last");
            assertThat(reply.headers().firstValue("Cache-Status")).hasValue("freshet; fwd=miss; detail=stream");
        }
    }

    @Test
    void aHeadDoesNotFetchAnEndlessBody() throws Exception {
        site.origin = (request, response) -> {
            while (true) {
                page(response, "x".repeat(1000));
            }
        };
        assertThat(site.open("HEAD", "/p").statusCode()).isEqualTo(200);
        assertThat(site.outcomes.take().status()).isEqualTo(200);
    }

    @Test
    void aBodyCutShortIsA502() {
        site.origin = (request, response) -> {
            page(response, "half");
            throw new IOException("scripted failure");
        };
        assertThat(site.get("/p")
                        .hasStatus(502)
                        .isNotCached(HttpReason.CUT_SHORT)
                        .body())
                .doesNotContain("half");
        site.origin = (request, response) -> page(response, "half", "Content-Length", "8");
        site.get("/p").hasStatus(502);
        assertThat(site.store.all()).isEmpty();
    }

    @Test
    void aBodyCutShortWhileStreamingBreaksTheConnection() {
        site.origin = (request, response) -> {
            page(response, "x".repeat(100_000));
            throw new IOException("scripted failure");
        };
        assertThatThrownBy(() -> site.get("/p")).hasCauseInstanceOf(IOException.class);
    }

    @Test
    void aSmallBodyThatUnpacksToALargeOneIsNotStored() throws Exception {
        site.origin = (request, response) -> {
            page(response, "", "Content-Encoding", "gzip");
            response.getOutputStream()
                    .write(Body.compressing(new byte[1 << 20], "text/html").gzip());
        };
        site.get("/p", "Accept-Encoding", "gzip").isNotCached(HttpReason.TOO_LARGE);
    }
}
