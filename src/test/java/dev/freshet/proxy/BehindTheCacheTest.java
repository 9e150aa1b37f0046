package dev.freshet.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.attribution.Likeness;
import dev.freshet.cache.Render;
import dev.freshet.cache.Tracker;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Stamp;
import dev.freshet.server.Node;
import dev.freshet.server.Nodes;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Wire;
import dev.freshet.testing.WireOrigin;
import dev.freshet.url.Resource;
import dev.freshet.web.HttpCacheConfiguration;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The proxy with the real filter before it, for a site that runs no SQL. */
class BehindTheCacheTest {
    @AutoClose
    static final Node node = Nodes.start(Role.class, URI.create("http://127.0.0.1:1"));

    @AutoClose
    final WireOrigin origin = new WireOrigin();

    @AutoClose
    Wire visitor;

    @Configuration(proxyBeanMethods = false)
    @Import(HttpCacheConfiguration.class)
    static class Role {
        @Bean
        Ticker ticker() {
            return Ticker.SYSTEM;
        }

        @Bean
        PageStore store() {
            return new PageStore(1 << 24, Ticker.SYSTEM, Runnable::run);
        }

        @Bean
        Tracker tracker(PageStore store) {
            return new NoSql(store);
        }
    }

    record NoSql(PageStore pages) implements Tracker {
        @Override
        public Reason admitHit() {
            return null;
        }

        @Override
        public void drop(Page page, Reason cause) {
            pages.remove(page);
        }

        @Override
        public Render begin(Resource resource, Render.Options options) {
            return new Render() {
                @Override
                public String id() {
                    return "1".repeat(32);
                }

                @Override
                public Verdict finish(Headers response, Likeness likeness) {
                    return new Verdict.NoSql();
                }

                @Override
                public Admission store(String variant, Content content, Duration lifetime) {
                    throw new AssertionError("only a tracked page is stored this way");
                }

                @Override
                public Optional<Stamp> awaitWrites(Headers response) {
                    return Optional.empty();
                }

                @Override
                public void close() {}
            };
        }
    }

    @BeforeEach
    void connect() throws IOException {
        node.context().getBean(OriginProxy.class).retarget(origin.uri());
        visitor = Wire.to(node.port());
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("dev.freshet.proxy.OriginProxyTest#targets")
    void everyUrlArrivesUnchangedAndIsAPageOfItsOwn(String target) throws IOException {
        visitor.request("GET " + target);
        try (Wire site = origin.accept()) {
            assertThat(site.head().line()).isEqualTo("GET " + target + " HTTP/1.1");
            site.head("HTTP/1.1 200 OK", "Cache-Control: max-age=600", "Content-Type: text/html", "Content-Length: 4");
            site.send("page");
            assertThat(visitor.message().head().header("Content-Type")).isEqualTo("text/html");
        }
        Wire.Message again = Wire.get(node.port(), target);
        assertThat(again.head().header("Cache-Status")).isEqualTo("freshet; hit");
        assertThat(again.body()).isEqualTo("page");
    }

    @Test
    void aWebSocketPasses() throws IOException {
        visitor.request("GET /ws", "Connection: Upgrade", "Upgrade: websocket");
        try (Wire site = origin.accept()) {
            site.head();
            site.send("HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\nhello");
            assertThat(visitor.head().status()).isEqualTo(101);
            assertThat(visitor.read(5)).isEqualTo("hello");
            visitor.send("ping");
            assertThat(site.read(4)).isEqualTo("ping");
        }
    }

    @Test
    void anEventStreamPassesAndBreaksWithItsOrigin() throws IOException {
        visitor.request("GET /events");
        try (Wire site = origin.accept()) {
            site.head();
            site.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream", "Transfer-Encoding: chunked");
            assertThat(visitor.head().status()).isEqualTo(200);
            site.sendChunk("data: 1\n\n");
            assertThat(visitor.chunk()).isEqualTo("data: 1\n\n");
        }
        assertThatThrownBy(visitor::chunk).isInstanceOf(EOFException.class);
    }

    @Test
    void aPageCutShortIsNotStoredAndADeadOriginHasOneCacheStatus() throws IOException {
        visitor.request("GET /cut");
        try (Wire site = origin.accept()) {
            site.head();
            site.head("HTTP/1.1 200 OK", "Cache-Control: max-age=600", "Transfer-Encoding: chunked");
            site.sendChunk("half");
        }
        assertThat(visitor.message().head().status()).isEqualTo(502);
        origin.close();
        Wire.Head down = Wire.get(node.port(), "/cut").head();
        assertThat(down.status()).isEqualTo(502);
        assertThat(down.headers().all("Cache-Status"))
                .singleElement()
                .asString()
                .containsOnlyOnce("freshet");
        assertThat(down.header("Proxy-Status")).contains("origin-unreachable");
    }
}
