package dev.freshet.loadtest;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a server on loopback said to a GET. */
record Answer(int status, String cacheStatus, String body) {
    static Answer get(int port, String target) throws IOException {
        return get(port, target, null);
    }

    static Answer get(int port, String target, @Nullable String cookie) throws IOException {
        var connection = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + target).toURL().openConnection(Proxy.NO_PROXY);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(60_000);
        connection.setReadTimeout(60_000);
        connection.setRequestProperty("Accept", "*/*");
        if (cookie != null) {
            connection.setRequestProperty("Cookie", cookie);
        }
        int status = connection.getResponseCode();
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(
                    status,
                    Objects.requireNonNullElse(connection.getHeaderField("Cache-Status"), ""),
                    in == null ? "" : new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
        }
    }

    /** Fails on anything but a 200. */
    static Answer page(int port, String target) throws IOException {
        Answer answer = get(port, target);
        if (answer.status != 200) {
            throw new IOException(
                    target + " on port " + port + " answered " + answer.status + " " + answer.cacheStatus);
        }
        return answer;
    }

    /** Asks for a page until the cache has it. */
    static Answer cache(int port, String target) throws IOException, InterruptedException {
        Answer answer = page(port, target);
        for (int tries = 0; !answer.hit() && !answer.stored(); tries++) {
            if (tries == 30) {
                throw new IOException(target + " is not being cached: " + answer.cacheStatus);
            }
            Thread.sleep(10L * tries);
            answer = page(port, target);
        }
        return answer;
    }

    boolean hit() {
        return cacheStatus.contains("; hit");
    }

    boolean stored() {
        return cacheStatus.contains("; stored");
    }
}
