package dev.freshet.cli;

import com.google.common.net.HostAndPort;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls the API on a running gateway's admin port, with the token if one is set. */
final class AdminClient {
    /** Long enough for the three slow renders that an explanation may take. */
    private static final Duration PATIENCE = Duration.ofSeconds(100);

    private final URI admin;
    private final @Nullable String token;

    AdminClient(String host, Settings settings) {
        int port = settings.get(FreshetProperties.class).adminPort();
        try {
            admin = URI.create("http://" + HostAndPort.fromParts(host, port));
        } catch (IllegalArgumentException e) {
            throw new SetupException("Give --host a name or an address alone, and the port as --admin-port.", e);
        }
        token = settings.get(AdminProperties.class).token();
    }

    JsonNode get(String call, String parameter, String value) throws InterruptedException {
        return send(request(call + "?" + parameter + "=" + URLEncoder.encode(value, StandardCharsets.UTF_8)));
    }

    JsonNode post(String call, Map<String, ?> body) throws InterruptedException {
        return send(request(call)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(JsonMapper.shared().writeValueAsString(body))));
    }

    private HttpRequest.Builder request(String call) {
        if (admin.getHost() == null) {
            throw new SetupException("Give --host a valid host name or an address.");
        }
        var request = HttpRequest.newBuilder(admin.resolve("/api/" + call)).timeout(PATIENCE);
        return token == null ? request : request.header("Authorization", "Bearer " + token);
    }

    private JsonNode send(HttpRequest.Builder request) throws InterruptedException {
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(5))
                .build();
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            JsonNode answer = JsonMapper.shared().readTree(response.body());
            if (response.statusCode() == 401) {
                throw new SetupException("The gateway wants its token; give it as FRESHET_ADMIN_TOKEN or in --config.");
            }
            if (response.statusCode() != 200 || !answer.isObject()) {
                throw new SetupException(answer.path("error").asString(notAGateway()));
            }
            return answer;
        } catch (JacksonException e) {
            throw new SetupException(notAGateway(), e);
        } catch (IOException e) {
            throw new SetupException(
                    "No gateway answers at " + admin + "; start \"freshet serve\", or give its --admin-port.", e);
        }
    }

    private String notAGateway() {
        return "What answers at " + admin + " is not a gateway's admin port; check --admin-port.";
    }
}
