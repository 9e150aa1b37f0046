package dev.freshet.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.config.TlsProperties;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.testing.Wire;
import dev.freshet.testing.WireOrigin;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node speaks TLS before a plain origin, and is in turn the https origin of others. */
class TlsTest {
    @TempDir
    static Path folder;

    @AutoClose
    static Node secure;

    static SSLContext trusting;

    @AutoClose
    final WireOrigin origin = new WireOrigin();

    @BeforeAll
    static void start() throws Exception {
        Path store = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        int exit = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-alias",
                        "site",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=site",
                        "-ext",
                        "SAN=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "unused")
                .start()
                .waitFor();
        assertThat(exit).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "unused".toCharArray());
        pem("certificate.pem", "CERTIFICATE", keys.getCertificate("site").getEncoded());
        pem(
                "key.pem",
                "PRIVATE KEY",
                keys.getKey("site", "unused".toCharArray()).getEncoded());
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        trusting = SSLContext.getInstance("TLS");
        trusting.init(null, trust.getTrustManagers(), null);
        secure = Nodes.proxy(
                URI.create("http://127.0.0.1:1"),
                "tls.certificate=" + folder.resolve("certificate.pem"),
                "tls.private-key=" + folder.resolve("key.pem"));
    }

    static void pem(String file, String kind, byte[] der) throws IOException {
        Files.writeString(
                folder.resolve(file),
                "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(der) + "\n-----END " + kind
                        + "-----\n");
    }

    @BeforeEach
    void aim() {
        secure.context().getBean(OriginProxy.class).retarget(origin.uri());
    }

    static URI uri(String target) {
        return URI.create("https://127.0.0.1:" + secure.port() + target);
    }

    @Test
    void http2VisitorsReachAnHttp1Origin() throws Exception {
        HttpClient browser = HttpClient.newBuilder().sslContext(trusting).build();
        var get = browser.sendAsync(
                HttpRequest.newBuilder(uri("/a//b%2Fc/../d;e?f[]=%25"))
                        .header("Cookie", "a=1")
                        .header("Cookie", "b=2")
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        try (Wire site = origin.accept()) {
            Wire.Head seen = site.head();
            assertThat(seen.line()).isEqualTo("GET /a//b%2Fc/../d;e?f[]=%25 HTTP/1.1");
            assertThat(seen.header("Host")).isEqualTo("127.0.0.1:" + secure.port());
            assertThat(seen.header("X-Forwarded-Proto")).isEqualTo("https");
            assertThat(seen.headers().all("Cookie")).containsExactly("a=1; b=2");
            assertThat(seen.names()).doesNotContain("Transfer-Encoding");
            site.ok("page");
            assertThat(get.get().version()).isEqualTo(HttpClient.Version.HTTP_2);
            assertThat(get.get().body()).isEqualTo("page");

            var unknownLength = HttpRequest.BodyPublishers.fromPublisher(HttpRequest.BodyPublishers.ofString("form"));
            var post = browser.sendAsync(
                    HttpRequest.newBuilder(uri("/")).POST(unknownLength).build(), HttpResponse.BodyHandlers.ofString());
            site.ok(site.message().body());
            assertThat(post.get().body()).isEqualTo("form");
        }
    }

    @Test
    void aTrustedHttpsOriginCarriesPagesAndWebSockets() throws IOException {
        try (Node front = Nodes.proxy(uri(""), "proxy.trusted-certificates=" + folder.resolve("certificate.pem"));
                Wire visitor = Wire.to(front.port())) {
            visitor.request("GET /100%");
            try (Wire site = origin.accept()) {
                assertThat(site.head().header("Host")).isEqualTo("shop.example");
                site.ok("page");
                assertThat(visitor.message().body()).isEqualTo("page");

                visitor.request("GET /ws", "Connection: Upgrade", "Upgrade: websocket");
                site.head();
                site.head("HTTP/1.1 101 Switching", "Connection: Upgrade", "Upgrade: websocket");
                assertThat(visitor.head().status()).isEqualTo(101);
                visitor.send("ping");
                site.send(site.read(4).repeat(10_000));
                site.hangUp();
                assertThat(visitor.rest()).isEqualTo("ping".repeat(10_000));
            }
        }
    }

    @Test
    void anUntrustedOriginGives502() throws IOException {
        try (Node front = Nodes.proxy(uri(""))) {
            assertThat(Wire.get(front.port(), "/").head().header("Cache-Status"))
                    .endsWith("detail=origin-tls");
        }
    }

    @Test
    void anotherCertificatesKeyIsRefusedAtTheStart() throws Exception {
        pem(
                "other.pem",
                "PRIVATE KEY",
                java.security.KeyPairGenerator.getInstance("EC")
                        .generateKeyPair()
                        .getPrivate()
                        .getEncoded());
        var mixedUp = new TlsProperties(folder.resolve("certificate.pem"), folder.resolve("other.pem"), null);
        assertThatThrownBy(() -> Certificates.serverContext(mixedUp))
                .hasMessageContaining("is not that of the first certificate");
    }
}
