package dev.freshet.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Reason;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Asks one loopback port for pages. Headers are given as name, value, name, value. */
public final class Visitor {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A response, with assertions that chain. */
    public record Reply(HttpResponse<String> response) {
        public String body() {
            return response.body();
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        /** What the nearest cache said. */
        public String cacheStatus() {
            String all = String.join(",", response.headers().allValues("Cache-Status"));
            return all.substring(all.lastIndexOf(',') + 1).trim();
        }

        public boolean hit() {
            return cacheStatus().contains("; hit");
        }

        public Reply isHit() {
            assertThat(cacheStatus()).contains("; hit");
            return this;
        }

        public Reply isStored() {
            assertThat(cacheStatus()).contains("; fwd=").contains("; stored");
            return this;
        }

        public Reply isNotCached(Reason why) {
            assertThat(cacheStatus())
                    .contains("; fwd=")
                    .contains("detail=" + why.code())
                    .doesNotContain("; stored");
            return this;
        }

        public Reply shows(String text) {
            assertThat(body()).contains(text);
            return this;
        }

        public Reply hasStatus(int status) {
            assertThat(response.statusCode()).as(body()).isEqualTo(status);
            return this;
        }
    }

    private final int port;

    public Visitor(int port) {
        this.port = port;
    }

    public String url(String target) {
        return "http://127.0.0.1:" + port + target;
    }

    public Reply get(String target, String... headers) {
        return getAsync(target, headers).join();
    }

    public CompletableFuture<Reply> getAsync(String target, String... headers) {
        return send(HttpRequest.newBuilder(URI.create(url(target))), headers);
    }

    public Reply post(String target, String body, String... headers) {
        return send(
                        HttpRequest.newBuilder(URI.create(url(target))).POST(HttpRequest.BodyPublishers.ofString(body)),
                        headers)
                .join();
    }

    private static CompletableFuture<Reply> send(HttpRequest.Builder request, String... headers) {
        if (headers.length > 0) {
            request.headers(headers);
        }
        return HTTP.sendAsync(request.timeout(Duration.ofSeconds(20)).build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(Reply::new);
    }
}
