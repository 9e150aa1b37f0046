package dev.freshet.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.server.Node;
import dev.freshet.server.Nodes;
import dev.freshet.testing.Wire;
import dev.freshet.testing.Wire.Head;
import dev.freshet.testing.Wire.Message;
import dev.freshet.testing.WireOrigin;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OriginProxyTest {
    @AutoClose
    static final Node node = Nodes.proxy(URI.create("http://127.0.0.1:1"));

    static final OriginProxy proxy = node.context().getBean(OriginProxy.class);

    final WireOrigin origin = new WireOrigin();

    @AutoClose
    Wire visitor;

    Wire site;

    @AfterEach
    void disconnect() throws IOException {
        origin.close();
        if (site != null) {
            site.close();
        }
    }

    @BeforeEach
    void connect() throws IOException {
        proxy.retarget(origin.uri());
        visitor = Wire.to(node.port());
    }

    /** Sends a request's head, and returns it as the origin saw it. */
    Head ask(String methodAndTarget, String... headers) throws IOException {
        visitor.request(methodAndTarget, headers);
        if (site == null) {
            site = origin.accept();
        }
        return site.head();
    }

    static Stream<String> targets() {
        return Stream.of(
                "/",
                "/a|b?c=|",
                "/a[1]?b[]=2",
                "/a%2Fb",
                "//",
                "//a//b/",
                "/../a",
                "/a/../../b",
                "/a/./b",
                "/a/%2e%2e/b",
                "/a;b=c/d;e",
                "/100%",
                "/%zz?%",
                "/%u00e9",
                "/%FF%00",
                "/%c3%A9",
                "/café/東京?q=ü",
                "/a?",
                "/a??b",
                "/a#b",
                "/a?b#c",
                "/a\\b",
                "/{\"<^`>}",
                "/WEB-INF/web.xml",
                "/x/../_freshet/y",
                "/_freshet.html",
                "/*",
                "/" + "a".repeat(8192),
                "/?" + "q=1&".repeat(8192));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("targets")
    void theTargetArrivesByteForByte(String target) throws IOException {
        assertThat(ask("GET " + target).line()).isEqualTo("GET " + target + " HTTP/1.1");
        site.ok("page");
        assertThat(visitor.message().body()).isEqualTo("page");
    }

    @Test
    void anUnusualTargetIsNotTakenForTheNextRequests() throws IOException {
        ask("GET /100%");
        site.head("HTTP/1.1 204 No Content", "Connection: close");
        visitor.head();
        visitor.request("GET /plain");
        try (Wire second = origin.accept()) {
            assertThat(second.head().line()).isEqualTo("GET /plain HTTP/1.1");
        }
    }

    @Test
    void onlyForwardingHeadersAreAddedAndHopByHopOnesAreDropped() throws IOException {
        Head seen = ask(
                "GET /",
                "Accept: A",
                "accept: b",
                "Connection: X-Mine, Host, X-Real-IP",
                "X-Mine: 1",
                "Keep-Alive: 5",
                "TE: trailers",
                "Proxy-Authorization: x",
                "Authorization: Basic eA==");
        assertThat(seen.names())
                .containsExactly(
                        "Host",
                        "Accept",
                        "Accept",
                        "Authorization",
                        "X-Forwarded-For",
                        "X-Forwarded-Proto",
                        "X-Forwarded-Host",
                        "X-Real-IP",
                        "Forwarded");
        assertThat(seen.header("Host")).isEqualTo("shop.example");
        assertThat(seen.headers().all("Accept")).containsExactly("A", "b");

        site.head(
                "HTTP/1.1 200 OK",
                "Date: Tue, 01 Jan 2019 00:00:00 GMT",
                "Connection: X-Hop",
                "X-Hop: 1",
                "Keep-Alive: 5",
                "Set-Cookie: a=1",
                "Set-Cookie: b=2",
                "Content-Type: text/html",
                "Content-Length: 0");
        Head answer = visitor.head();
        assertThat(answer.names())
                .containsExactlyInAnyOrder("Date", "Set-Cookie", "Set-Cookie", "Content-Type", "Content-Length");
        assertThat(answer.header("Date")).isEqualTo("Tue, 01 Jan 2019 00:00:00 GMT");
        assertThat(answer.header("Content-Type")).isEqualTo("text/html");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Forwarded-Prefix", "X_Forwarded_For",
                        "x-real-ip",
                "Forwarded", "True-Client-IP", "X-Original-URL", "X-Rewrite-URL", "X-HTTP-Method-Override", "Proxy"
            })
    void aVisitorsClaimNeverReachesTheOrigin(String header) throws IOException {
        Head seen = ask("GET /", header + ": claimed");
        assertThat(seen.headers().fields()).noneMatch(field -> field.value().contains("claimed"));
        assertThat(seen.header("Forwarded")).isEqualTo("for=127.0.0.1;proto=http;host=\"shop.example\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"302 Found", "401 Unauthorized", "407 Proxy", "500 Oops", "999 Odd"})
    void nothingIsFollowedDecodedOrRemembered(String status) throws IOException {
        ask("GET /");
        site.head(
                "HTTP/1.1 " + status,
                "Location: /next",
                "Set-Cookie: a=1",
                "Content-Encoding: gzip",
                "Content-Length: 3");
        site.send("raw");
        Message answer = visitor.message();
        assertThat(answer.head().line()).contains(status.substring(0, 3));
        assertThat(answer.head().header("Location")).isEqualTo("/next");
        assertThat(answer.body()).isEqualTo("raw");
        assertThat(ask("GET /again").names()).doesNotContain("Cookie");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"text/html", "text/plain", "text/xml", "application/xhtml+xml", "text/css", "application/json"})
    void noCharsetIsMadeUp(String type) throws IOException {
        ask("GET /");
        site.head("HTTP/1.1 200 OK", "Content-Type: " + type, "Content-Length: 0");
        assertThat(visitor.head().header("Content-Type")).isEqualTo(type);
    }

    @Test
    void headAndNotModifiedKeepTheirLengthAndTheConnection() throws IOException {
        ask("HEAD /");
        site.head("HTTP/1.1 200 OK", "Content-Length: 1234");
        assertThat(visitor.head().header("Content-Length")).isEqualTo("1234");
        ask("GET /");
        site.head("HTTP/1.1 304 Not Modified", "ETag: \"1\"", "Content-Length: 1234");
        assertThat(visitor.head().status()).isEqualTo(304);
        ask("POST /", "Content-Length: 0");
        site.ok("third");
        assertThat(visitor.message().body()).isEqualTo("third");
    }

    @Test
    void bothBodiesStreamAtOnce() throws IOException {
        assertThat(ask("POST /echo", "Transfer-Encoding: chunked").names()).doesNotContain("Content-Type");
        site.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
        assertThat(visitor.head().status()).isEqualTo(200);
        for (String piece : List.of("one", "two", "")) {
            visitor.sendChunk(piece);
            site.sendChunk(site.chunk());
            assertThat(visitor.chunk()).isEqualTo(piece);
        }
    }

    @Test
    void aVisitorWhoDoesNotReadHoldsTheOriginBack() throws Exception {
        ask("GET /large");
        site.head("HTTP/1.1 200 OK", "Content-Length: " + (128 << 20));
        assertHeldBack(site, () -> visitor.head(), visitor);
    }

    @Test
    void anOriginThatDoesNotReadHoldsTheVisitorBack() throws Exception {
        ask("PUT /large", "Content-Length: " + (128 << 20));
        assertHeldBack(visitor, () -> null, site);
    }

    /** The sender may never be further ahead of the reader than the sockets' buffers explain. */
    static void assertHeldBack(Wire sender, java.util.concurrent.Callable<?> first, Wire reader) throws Exception {
        var megabytesSent = new AtomicInteger();
        var sending = new java.util.concurrent.FutureTask<Void>(() -> {
            for (int i = 0; i < 128; i++) {
                sender.send(new byte[1 << 20]);
                megabytesSent.incrementAndGet();
            }
            return null;
        });
        new Thread(sending).start();
        var last = new AtomicInteger(-1);
        await().until(() -> last.getAndSet(megabytesSent.get()) == megabytesSent.get());
        assertThat(megabytesSent.get()).isLessThan(100);
        first.call();
        for (int i = 0; i < 128; i++) {
            reader.read(1 << 20);
        }
        sending.get();
    }

    @Test
    void aVisitorWhoExpects100IsToldToContinue() throws IOException {
        assertThat(ask("POST /", "Expect: 100-continue", "Content-Length: 4").names())
                .doesNotContain("Expect");
        assertThat(visitor.head().status()).isEqualTo(100);
        visitor.send("form");
        site.ok(site.read(4));
        assertThat(visitor.message().body()).isEqualTo("form");
    }

    @Test
    void anAnswerBeforeTheUploadEndsIsRelayed() throws IOException {
        ask("POST /", "Content-Length: 1000000");
        site.head("HTTP/1.1 413 Too Large", "Content-Length: 0");
        assertThat(visitor.head().status()).isEqualTo(413);
    }

    @Test
    void anUploadCutShortIsCutShortAtTheOrigin() throws IOException {
        ask("POST /", "Transfer-Encoding: chunked");
        visitor.sendChunk("half");
        assertThat(site.chunk()).isEqualTo("half");
        visitor.hangUp();
        assertThatThrownBy(site::chunk).isInstanceOf(EOFException.class);
    }

    @Test
    void earlyHintsAreRelayed() throws IOException {
        ask("GET /");
        site.head("HTTP/1.1 103 Early Hints", "Link: </a.css>");
        assertThat(visitor.head().header("Link")).isEqualTo("</a.css>");
        site.ok("page");
        assertThat(visitor.message().head().names()).doesNotContain("Link");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text/html", "text/event-stream"})
    void aBodyCutShortBreaksTheVisitorsConnection(String type) throws IOException {
        ask("GET /");
        site.head("HTTP/1.1 200 OK", "Content-Type: " + type, "Transfer-Encoding: chunked");
        site.sendChunk("half");
        visitor.head();
        assertThat(visitor.chunk()).isEqualTo("half");
        site.hangUp();
        assertThatThrownBy(visitor::chunk).isInstanceOf(EOFException.class);
        await().until(() -> proxy.openStreams() == 0);
    }

    @Test
    void aBodyCutShortAtOnceIsNeverAWholePage() throws IOException {
        ask("GET /");
        site.send("HTTP/1.1 200 OK\r\nETag: \"1\"\r\nContent-Length: 100\r\n\r\nhalf");
        site.hangUp();
        Head head = visitor.head();
        if (head.status() == 200) {
            assertThat(visitor.rest()).hasSizeLessThan(Integer.parseInt(head.header("Content-Length")));
        } else {
            assertThat(head.status()).isEqualTo(502);
            assertThat(head.header("ETag")).isNull();
            assertThat(head.header("Cache-Status")).contains("detail=origin-");
        }
    }

    @Test
    void anOriginThatIsDownGives502() throws IOException {
        origin.close();
        Head head = Wire.get(node.port(), "/").head();
        assertThat(head.status()).isEqualTo(502);
        assertThat(head.header("Cache-Status")).isEqualTo("freshet; fwd=miss; detail=origin-unreachable");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nonsense", "HTTP/1.1 101 Unasked", "HTTP/1.1 200 OK\r\nContent-Length: x"})
    void anAnswerThatIsNotHttpGives502(String answer) throws IOException {
        ask("GET /");
        site.head(answer);
        assertThat(visitor.head().status()).isEqualTo(502);
    }

    @Test
    void largeHeadersPassUpToTheLimit() throws IOException {
        String large = "x".repeat(60_000);
        assertThat(ask("GET /", "Cookie: " + large).header("Cookie")).isEqualTo(large);
        site.head("HTTP/1.1 200 OK", "Link: " + large, "Content-Length: 0");
        assertThat(visitor.head().header("Link")).isEqualTo(large);
        ask("GET /");
        site.head("HTTP/1.1 200 OK", "Link: " + large, "Link: " + "x".repeat(6000));
        assertThat(visitor.head().status()).isEqualTo(502);
    }

    @Test
    void aGetOnAStaleConnectionIsSentAgainButAPostIsNot() throws IOException {
        ask("GET /first");
        site.ok("first");
        visitor.message();
        ask("GET /second");
        site.hangUp();
        site = origin.accept();
        assertThat(site.head().line()).startsWith("GET /second");
        site.ok("second");
        assertThat(visitor.message().body()).isEqualTo("second");

        ask("POST /third", "Content-Length: 0");
        site.hangUp();
        assertThat(visitor.head().header("Cache-Status")).endsWith("origin-closed");
    }

    @Test
    void aFreshConnectionThatClosesIsNotRetried() throws IOException {
        ask("GET /");
        site.hangUp();
        assertThat(visitor.head().header("Cache-Status")).endsWith("origin-closed");
    }

    @Test
    void aWebSocketIsRelayedBothWaysWithoutAThread() throws IOException {
        Head seen = ask("GET /ws", "Connection: keep-alive, Upgrade", "Upgrade: websocket", "Sec-WebSocket-Key: k");
        assertThat(seen.header("Upgrade")).isEqualTo("websocket");
        assertThat(seen.header("Sec-WebSocket-Key")).isEqualTo("k");
        site.send(
                "HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: a\r\n\r\nhello");
        assertThat(visitor.head().header("Sec-WebSocket-Accept")).isEqualTo("a");
        assertThat(visitor.read(5)).isEqualTo("hello");
        visitor.send("ping");
        assertThat(site.read(4)).isEqualTo("ping");
        await().until(OriginProxyTest::noThreadIsInTheProxy);

        site.send("bye".repeat(10_000));
        site.hangUp();
        assertThat(visitor.rest()).isEqualTo("bye".repeat(10_000));
        visitor.hangUp();
        await().until(() -> proxy.openStreams() == 0);
    }

    @Test
    void aRefusedWebSocketIsAnOrdinaryAnswer() throws IOException {
        ask("GET /ws", "Connection: Upgrade", "Upgrade: websocket");
        site.ok("no");
        assertThat(visitor.message().body()).isEqualTo("no");
    }

    @Test
    void noOtherUpgradeIsRelayed() throws IOException {
        assertThat(ask("GET /", "Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: AAMAAABk")
                        .names())
                .doesNotContain("Upgrade", "Connection", "HTTP2-Settings");
    }

    @Test
    void eventsArriveOneByOneWithoutAThread() throws IOException {
        ask("GET /events");
        site.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream", "Transfer-Encoding: chunked");
        assertThat(visitor.head().status()).isEqualTo(200);
        await().until(OriginProxyTest::noThreadIsInTheProxy);
        for (String event : List.of("data: 1\n\n", "data: 2\n\n", "")) {
            site.sendChunk(event);
            assertThat(visitor.chunk()).isEqualTo(event);
        }
        await().until(() -> proxy.openStreams() == 0);
    }

    @Test
    void aListenerWhoLeavesEndsTheOriginsStream() throws IOException {
        ask("GET /events");
        site.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream", "Transfer-Encoding: chunked");
        visitor.head();
        visitor.hangUp();
        await().ignoreExceptions().until(() -> {
            boolean ended = proxy.openStreams() == 0;
            if (!ended) {
                site.sendChunk(": anyone?\n\n");
            }
            return ended;
        });
        assertThat(site.rest()).isEmpty();
    }

    static boolean noThreadIsInTheProxy() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .noneMatch(frame -> frame.getClassName().equals(OriginProxy.class.getName()));
    }
}
