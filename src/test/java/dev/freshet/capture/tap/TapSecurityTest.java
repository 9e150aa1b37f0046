package dev.freshet.capture.tap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.capture.Watched;
import dev.freshet.config.TapProperties;
import dev.freshet.config.TapProperties.TlsMode;
import dev.freshet.core.Ticker;
import dev.freshet.testing.RestartablePostgres;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.unit.DataSize;

class TapSecurityTest {
    @TempDir
    static Path dir;

    @AutoClose
    static final RestartablePostgres server = new RestartablePostgres();

    @AutoClose
    static final TestDatabase db = server.newDatabase();

    final Watched watched = new Watched();

    @BeforeAll
    static void secureTheServer() throws Exception {
        certify("db");
        certify("tap");
        db.commit(
                "create user scram password 'secret'; set password_encryption = md5; create user md5 password 'secret'");
        Files.writeString(Path.of(db.value("show hba_file")), "host all postgres all trust\nhostssl all all all md5\n");
        server.set("ssl_cert_file", dir.resolve("db.crt").toString());
        server.set("ssl_key_file", dir.resolve("db.key").toString());
        server.set("ssl", "on");
        await().ignoreExceptions()
                .untilAsserted(() -> DriverManager.getConnection(db.jdbcUrl() + "?sslmode=require", "md5", "secret")
                        .close());
    }

    static void certify(String name) throws Exception {
        Path store = dir.resolve(name + ".p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        assertThat(new ProcessBuilder(
                                keytool,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=" + name,
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-storepass",
                                "secret",
                                "-keystore",
                                store.toString())
                        .start()
                        .waitFor())
                .isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        pem(name + ".crt", "CERTIFICATE", keys.getCertificate("mykey").getEncoded());
        pem(
                name + ".key",
                "PRIVATE KEY",
                keys.getKey("mykey", "secret".toCharArray()).getEncoded());
    }

    static void pem(String file, String kind, byte[] bytes) throws IOException {
        Files.writeString(
                dir.resolve(file),
                "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(bytes) + "\n-----END " + kind
                        + "-----\n");
        Files.setPosixFilePermissions(dir.resolve(file), PosixFilePermissions.fromString("rw-------"));
    }

    Tap tap(String identity, String trusted) {
        var properties = new TapProperties(
                "127.0.0.1",
                dir.resolve(identity + ".crt"),
                dir.resolve(identity + ".key"),
                false,
                TlsMode.VERIFY_FULL,
                dir.resolve(trusted + ".crt"),
                DataSize.ofMegabytes(1),
                10,
                Duration.ofSeconds(10));
        return Tap.start(properties, 0, db.host(), db.port(), db.name(), watched, () -> null, Ticker.SYSTEM);
    }

    Connection connect(Tap tap, String user, String options) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + tap.port() + "/" + db.name() + "?" + options, user, "secret");
    }

    @ParameterizedTest
    @CsvSource({
        "tap, md5, sslmode=require",
        "tap, md5, sslmode=require&sslNegotiation=direct",
        "tap, scram, sslmode=disable",
        "tap, scram, sslmode=require&channelBinding=disable",
        "db, scram, sslmode=require&channelBinding=require"
    })
    void relaysAuthentication(String identity, String user, String options) throws SQLException {
        try (Tap tap = tap(identity, "db");
                Connection site = connect(tap, user, options)) {
            TapTest.run(site, "select 1");
            assertThat(watched.drain()).containsExactly("select 1");
        }
    }

    @Test
    void libpqSignsInWithoutTlsThoughTheDatabaseOffersChannelBinding() throws Exception {
        try (Tap tap = tap("tap", "db")) {
            TapTest.tool(
                    Map.of(),
                    "psql",
                    "-Xc",
                    "select 1",
                    "postgresql://scram:secret@127.0.0.1:" + tap.port() + "/" + db.name() + "?sslmode=disable");
            assertThat(watched.drain()).containsExactly("select 1");
        }
    }

    @Test
    void channelBindingFailsUnderAnotherCertificate() {
        try (Tap tap = tap("tap", "db")) {
            assertThatThrownBy(() -> connect(tap, "scram", "sslmode=require")).hasMessageContaining("channel binding");
        }
    }

    @Test
    void refusesADatabaseThatItCannotVerify() {
        try (Tap tap = tap("tap", "tap")) {
            assertThatThrownBy(() -> connect(tap, "md5", "sslmode=disable"))
                    .hasMessageContaining("cannot reach the database");
        }
    }
}
