package dev.freshet.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Finding;
import dev.freshet.database.Finding.Level;
import dev.freshet.database.Preparer;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class DoctorTest {
    @AutoClose
    private final TestDatabase db = new TestDatabase();

    /** Stands for the origin, the tap and the admin port at once. */
    private HttpServer gateway;

    private volatile int tappedPid;

    @BeforeEach
    void start() throws IOException {
        gateway = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        gateway.createContext("/api/tap", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(("{\"backendPids\":[" + tappedPid + "]}").getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        gateway.start();
    }

    @AfterEach
    void stop() {
        gateway.stop(0);
    }

    @Test
    void namesOnlyTheConnectionsThatBypassTheTap() throws Exception {
        new Preparer(DatabaseUrl.parse(db.url())).apply();
        try (Connection site = db.connect()) {
            assertThat(texts(Level.WARN)).anyMatch(text -> text.contains("1 of postgres@"));
            tappedPid = site.unwrap(PGConnection.class).getBackendPID();
            assertThat(texts(Level.OK)).anyMatch(text -> text.startsWith("None bypasses"));
            assertThat(texts(Level.FAIL)).isEmpty();
        }
    }

    @Test
    void reportsEveryFaultAtOnce() throws Exception {
        db.commit("select pg_create_logical_replication_slot('freshet_left', 'pgoutput')");
        gateway.stop(0);
        assertThat(String.join("\n", texts(Level.FAIL))).contains("not prepared", "--origin", "--tap-port");
        assertThat(String.join("\n", texts(Level.WARN)))
                .contains("pg_drop_replication_slot('freshet_left')", "--admin-port");
        new Preparer(db).undo();
        assertThat(texts(Level.WARN)).noneMatch(text -> text.contains("freshet_left"));
    }

    private List<String> texts(Level level) throws InterruptedException {
        URI address = URI.create("http://127.0.0.1:" + gateway.getAddress().getPort());
        return new Doctor(DatabaseUrl.parse(db.url()), address, gateway.getAddress(), address, null)
                .examine().stream()
                        .filter(finding -> finding.level() == level)
                        .map(Finding::text)
                        .toList();
    }
}
