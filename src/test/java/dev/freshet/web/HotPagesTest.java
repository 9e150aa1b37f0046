package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.aayushatharva.brotli4j.decoder.Decoder;
import dev.freshet.http.Body;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a page gains once it is asked for again: Brotli, headers as bytes, and a body off the heap. */
class HotPagesTest {
    private static final String TEXT =
            IntStream.range(0, 2000).mapToObj(n -> "<li>item " + n + "</li>").collect(Collectors.joining());

    @AutoClose
    private final CachedSite site = new CachedSite("");

    @BeforeEach
    void servesText() {
        site.origin = (request, response) -> page(response, TEXT, "ETag", "\"v1\"");
    }

    @Test
    void brotliIsMadeAfterTheFirstHitThatWantsItAndFitsWhatWasCounted() throws Exception {
        assertThat(codingFor("gzip, br")).isEqualTo("gzip");
        Body body = Copy.responseOf(site.store.all().findFirst().orElseThrow()).body();
        assertThat(body.brotli()).isNull();
        int counted = body.weight();

        await().until(() -> codingFor("gzip, br").equals("br"));

        var reply = site.open("GET", "/p", "Accept-Encoding", "gzip, br");
        byte[] packed = reply.body().readAllBytes();
        assertThat(Decoder.decompress(packed).getDecompressedData())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(TEXT);
        assertThat(reply.headers().firstValue("ETag")).contains("W/\"v1\"");
        assertThat(reply.headers().firstValue("Vary").orElseThrow()).containsIgnoringCase("Accept-Encoding");
        assertThat(body.size()).isLessThanOrEqualTo(counted);
        site.get("/p", "Accept-Encoding", "br", "If-None-Match", "W/\"v1\"").hasStatus(304);
        site.get("/p", "Accept-Encoding", "br", "Range", "bytes=0-3")
                .hasStatus(206)
                .shows("<li>");
        assertThat(site.seen).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip, deflate, br, zstd | br
            BR;q=0.5                | br
            gzip, br;q=0            | gzip
            gzip, brand             | gzip
            *                       | gzip
            identity                | identity
            """)
    void eachVisitorGetsTheSmallestFormThatItNames(String accepted, String coding) throws Exception {
        site.get("/p").isStored();
        Copy.responseOf(site.store.all().findFirst().orElseThrow()).body().addBrotli();

        assertThat(codingFor(accepted)).isEqualTo(coding);
    }

    @ParameterizedTest
    @ValueSource(strings = {"brotli4j", "native-"})
    void withoutTheLibraryOrItsNativePartThereIsGzipAlone(String missingJars) throws Exception {
        List<URL> rest = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
            if (!Path.of(entry).getFileName().toString().startsWith(missingJars)) {
                rest.add(Path.of(entry).toUri().toURL());
            }
        }
        try (var loader = new URLClassLoader(rest.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Class<?> type = loader.loadClass(Body.class.getName());
            Object body =
                    type.getMethod("compressing", byte[].class, String.class).invoke(null, new byte[4096], "text/html");
            type.getMethod("addBrotli").invoke(body);

            assertThat(type.getMethod("brotli").invoke(body)).isNull();
            assertThat(type.getMethod("gzip").invoke(body)).isNotNull();
        }
    }

    @Test
    void aHotPageIsTheSameAndItsCopyOffTheHeapCountsUntilItIsFreed() {
        site.get("/p").isStored();
        var cold = site.get("/p").isHit();
        long onHeap = site.store.bytes();

        for (int hit = 0; hit < 2 * JettyHits.HOT; hit++) {
            var hot = site.get("/p");
            assertThat(hot.body()).isEqualTo(TEXT);
            assertThat(hot.response().headers()).isEqualTo(cold.response().headers());
        }
        assertThat(site.store.bytes()).isEqualTo(onHeap + TEXT.length());

        site.store.all().toList().forEach(site.store::remove);
        await().until(() -> {
            site.outcomes.clear();
            System.gc();
            return site.store.bytes() == 0;
        });
    }

    @Test
    void aLargePageThatASlowVisitorHoldsKeepsOtherLargeOnesOut() throws Exception {
        try (CachedSite tight = new CachedSite("http: {max-body: 20MB, max-buffered: 20MB}")) {
            tight.origin = (request, response) -> {
                int length = request.getRequestURI().equals("/small") ? 1000 : 16 << 20;
                response.setContentLength(length);
                page(response, "x".repeat(length));
            };
            try (var unread = tight.open("GET", "/first").body()) {
                assertThat(tight.get("/second").cacheStatus()).contains("buffers-full");
                tight.get("/small").isStored();
                unread.transferTo(java.io.OutputStream.nullOutputStream());
            }
            await().until(() -> tight.get("/third").cacheStatus().contains("stored"));
        }
    }

    private String codingFor(String accepted) throws Exception {
        var reply = site.open("GET", "/p", "Accept-Encoding", accepted);
        reply.body().readAllBytes();
        return reply.headers().firstValue("Content-Encoding").orElse("identity");
    }
}
