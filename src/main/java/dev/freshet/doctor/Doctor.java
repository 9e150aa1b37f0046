package dev.freshet.doctor;

import dev.freshet.core.SetupException;
import dev.freshet.database.Connections;
import dev.freshet.database.Coverage;
import dev.freshet.database.Database;
import dev.freshet.database.Finding;
import dev.freshet.database.Prerequisites;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Examines the database, the origin and a running gateway. It changes nothing. */
public final class Doctor {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();
    private final Database database;
    private final @Nullable URI origin;
    private final InetSocketAddress tap;
    private final URI admin;
    private final @Nullable String token;

    public Doctor(Database database, @Nullable URI origin, InetSocketAddress tap, URI admin, @Nullable String token) {
        this.database = database;
        this.origin = origin;
        this.tap = tap;
        this.admin = admin;
        this.token = token;
    }

    /** Every check's outcome. One that fails does not stop those that can still be made. */
    public List<Finding> examine() throws InterruptedException {
        List<Finding> findings = new ArrayList<>();
        try (Connection connection = Connections.open(database)) {
            findings.addAll(Prerequisites.examine(connection));
            findings.addAll(Coverage.examine(connection));
            findings.addAll(Activity.abandonedSlots(connection));
            findings.add(bypassers(connection));
        } catch (SetupException e) {
            findings.add(Finding.fail("database", String.valueOf(e.getMessage())));
        } catch (SQLException e) {
            findings.add(Finding.fail(
                    "database",
                    "A check stopped because " + Connections.cause(e) + "; mend that and run doctor again."));
        }
        findings.add(origin());
        findings.add(tap());
        return findings;
    }

    private Finding origin() throws InterruptedException {
        if (origin == null) {
            return Finding.warn("origin", "Not checked; give --origin.");
        }
        try {
            var request = HttpRequest.newBuilder(origin)
                    .method("HEAD", HttpRequest.BodyPublishers.noBody())
                    .timeout(PATIENCE);
            int status = http.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
            // 501 only says that it does not know HEAD.
            return status < 500 || status == 501
                    ? Finding.ok("origin", "The site answers.")
                    : Finding.warn("origin", "The site answers with " + status + "; see its log.");
        } catch (IOException | IllegalArgumentException e) {
            return Finding.fail(
                    "origin",
                    "The site does not answer (" + e.getClass().getSimpleName() + "); start it, or correct --origin.");
        }
    }

    private Finding tap() {
        String place = tap.getHostString() + ":" + tap.getPort();
        try (Socket socket = new Socket()) {
            socket.connect(tap, (int) PATIENCE.toMillis());
            return Finding.ok("tap", "The tap listens at " + place + ".");
        } catch (IOException e) {
            return Finding.fail(
                    "tap", "Nothing listens at " + place + "; start \"freshet serve\", or give its --tap-port.");
        }
    }

    /** Only a connection that was open both before and after the gateway was asked can be judged. */
    private Finding bypassers(Connection connection) throws SQLException, InterruptedException {
        Map<Integer, String> clients = Activity.clients(connection);
        Optional<Set<Integer>> tapped = tappedBackends();
        if (tapped.isEmpty()) {
            return Finding.warn(
                    "connections",
                    "Not checked, since no gateway answers at " + admin
                            + "; start \"freshet serve\", or give its --admin-port and FRESHET_ADMIN_TOKEN.");
        }
        clients.keySet().retainAll(Activity.clients(connection).keySet());
        clients.keySet().removeAll(tapped.get());
        if (clients.isEmpty()) {
            return Finding.ok(
                    "connections", "None bypasses the tap, and " + tapped.get().size() + " pass through it.");
        }
        return Finding.warn(
                "connections",
                "Freshet cannot see what is read by " + Activity.summary(clients.values())
                        + "; point whatever renders pages at the tap's port " + tap.getPort()
                        + " (jobs and consoles may stay).");
    }

    private Optional<Set<Integer>> tappedBackends() throws InterruptedException {
        try {
            var request = HttpRequest.newBuilder(admin.resolve("/api/tap")).timeout(PATIENCE);
            if (token != null) {
                request.header("Authorization", "Bearer " + token);
            }
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            JsonNode pids = JsonMapper.shared().readTree(response.body()).path("backendPids");
            return response.statusCode() == 200 && pids.isArray()
                    ? Optional.of(pids.valueStream().map(JsonNode::asInt).collect(Collectors.toSet()))
                    : Optional.empty();
        } catch (IOException | JacksonException e) {
            return Optional.empty();
        }
    }
}
