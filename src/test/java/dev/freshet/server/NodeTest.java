package dev.freshet.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.core.Readiness;
import dev.freshet.core.Reason;
import dev.freshet.core.SetupException;
import dev.freshet.testing.Wire;
import dev.freshet.testing.Wire.Head;
import dev.freshet.testing.Wire.Message;
import dev.freshet.testing.WireOrigin;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class NodeTest {
    static final AtomicReference<Reason> obstacle = new AtomicReference<>();

    @AutoClose
    static final WireOrigin origin = new WireOrigin();

    @AutoClose
    static final Node node = Nodes.start(Role.class, origin.uri(), "server.trusted-proxies=127.0.0.1");

    @Configuration(proxyBeanMethods = false)
    @Import(Api.class)
    static class Role {
        @Bean
        Readiness readiness() {
            return obstacle::get;
        }

        @Bean
        ServletRegistrationBean<HttpServlet> who() {
            return new ServletRegistrationBean<>(new Who(), "/_freshet/who");
        }
    }

    @RestController
    static class Api {
        @GetMapping("/api/answer")
        Map<String, Integer> answer() {
            return Map.of("answer", 42);
        }
    }

    @SuppressWarnings("serial")
    static class Who extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter()
                    .print(request.getRemoteAddr() + " " + request.getRequestURL() + " " + request.getServerPort());
        }
    }

    @Test
    void readinessFollowsTheBeanAndLivenessDoesNot() throws IOException {
        obstacle.set(ServerReason.UNAVAILABLE);
        Message unready = Wire.get(node.adminPort(), "/actuator/health/readiness");
        assertThat(unready.head().status()).isEqualTo(503);
        assertThat(unready.body()).contains("\"reason\":\"unavailable\"");
        assertThat(Wire.get(node.adminPort(), "/actuator/health/liveness")
                        .head()
                        .status())
                .isEqualTo(200);
        obstacle.set(null);
        assertThat(Wire.get(node.adminPort(), "/actuator/health/readiness")
                        .head()
                        .status())
                .isEqualTo(200);
    }

    @Test
    void theAdminPortServesControllersAndMetricsButNeitherTheSiteNorPublicServlets() throws IOException {
        assertThat(Wire.get(node.adminPort(), "/api/answer").body()).isEqualTo("{\"answer\":42}");
        assertThat(Wire.get(node.adminPort(), "/actuator/prometheus").body()).contains("jvm_memory_used_bytes");
        for (String path : List.of("/page", "/_freshet/who", "/originProxy/", "/actuator/env")) {
            assertThat(Wire.get(node.adminPort(), path).head().status())
                    .as(path)
                    .isEqualTo(404);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/actuator/health", "/api/answer"})
    void onThePublicPortTheAdminPathsAreTheSites(String path) throws IOException {
        try (Wire visitor = Wire.to(node.port())) {
            visitor.request("GET " + path);
            try (Wire site = origin.accept()) {
                assertThat(site.head().line()).contains(path);
            }
        }
    }

    /** About one in a hundred of these makes the pool open a spare connection. */
    @Test
    void eachRequestArrivesRightAfterTheOriginHasHungUp() throws IOException {
        for (int n = 0; n < 500; n++) {
            onThePublicPortTheAdminPathsAreTheSites("/page/" + n + "/");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/_freshet/", "/_freshet/other", "/_freshet/../api/answer", "/_freshet/%2e%2e/page"})
    void anythingElseUnderFreshetsPathIsNotFound(String path) throws IOException {
        Head head = Wire.get(node.port(), path).head();
        assertThat(head.status()).isEqualTo(404);
        assertThat(head.header("Cache-Status")).isEqualTo("freshet; fwd=bypass; detail=not-found");
    }

    @Test
    void servletsSeeTheVisitorThatATrustedProxyNames() throws IOException {
        assertThat(Wire.get(node.port(), "/_freshet/who").body())
                .isEqualTo("127.0.0.1 http://shop.example/_freshet/who 80");
        assertThat(Wire.get(node.port(), "/_freshet/who", "X-Forwarded-For: 192.0.2.7", "X-Forwarded-Proto: https")
                        .body())
                .isEqualTo("192.0.2.7 https://shop.example/_freshet/who 443");
    }

    @Test
    void jettysOwnErrorsSayWhy() throws IOException {
        String tooLong = "x".repeat(66_000);
        assertThat(Wire.get(node.port(), "/" + tooLong).head().header("Cache-Status"))
                .endsWith("detail=url-too-long");
        assertThat(Wire.get(node.port(), "/", "Cookie: " + tooLong).head().header("Cache-Status"))
                .endsWith("detail=headers-too-large");
        assertThat(Wire.get(node.port(), "/", "Host: second.example").head().header("Cache-Status"))
                .endsWith("detail=bad-request");
        assertThat(Wire.get(node.port(), "/", "Content-Length: 1", "Transfer-Encoding: chunked")
                        .head()
                        .status())
                .isEqualTo(400);
        try (Wire visitor = Wire.to(node.port())) {
            visitor.send("GET /café HTTP/1.1\r\nHost: shop.example\r\n\r\n".getBytes(StandardCharsets.ISO_8859_1));
            assertThat(visitor.head().status()).isEqualTo(400);
        }
    }

    @Test
    void aFaultInTheSetUpIsOneSentence(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        Map.of(
                        "port=" + node.port(),
                        "Port " + node.port() + " is in use; stop what listens there, or choose another with --port.",
                        "admin-port=" + node.adminPort(),
                        "with --admin-port.",
                        "port=70000",
                        "There is no port 70000",
                        "data-dir=" + file,
                        "Freshet cannot write to " + file,
                        "origin=localhost:3000",
                        "such as http://127.0.0.1:3000",
                        "server.trusted-proxies=10.0.0.0/40",
                        "trusted-proxies holds \"10.0.0.0/40\"",
                        "tls.certificate=" + file,
                        "No certificate can be read from " + file)
                .forEach((setting, sentence) -> assertThatThrownBy(() -> Nodes.proxy(origin.uri(), setting))
                        .isInstanceOf(SetupException.class)
                        .hasMessageContaining(sentence));
    }

    @Test
    void aStopLetsRequestsFinishAndEndsStreams() throws Exception {
        Node stopping = Nodes.proxy(origin.uri());
        try (Wire reader = Wire.to(stopping.port());
                Wire listener = Wire.to(stopping.port())) {
            listener.request("GET /events");
            try (Wire events = origin.accept()) {
                events.head();
                events.head("HTTP/1.1 200 OK", "Content-Type: text/event-stream");
                listener.head();
                reader.request("GET /slow");
                try (Wire slow = origin.accept()) {
                    slow.head();

                    var stopped = CompletableFuture.runAsync(stopping::close);
                    assertThat(listener.rest()).isEmpty();
                    await().untilAsserted(() -> assertThatThrownBy(
                                    () -> Wire.to(stopping.port()).close())
                            .isInstanceOf(ConnectException.class));
                    assertThat(stopped).isNotDone();
                    slow.ok("finished");
                    assertThat(reader.message().body()).isEqualTo("finished");
                    stopped.get();
                }
            }
        }
    }
}
