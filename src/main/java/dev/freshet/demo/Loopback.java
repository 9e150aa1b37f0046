package dev.freshet.demo;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.net.BindException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;

/** What the demo asks of this machine's ports as it starts. */
public final class Loopback {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private Loopback() {}

    /** Fails at once for a port in use, which the gateway would find only after the other parts had started. */
    public static void requireFree(int port, String flag) throws IOException {
        try {
            if (port > 0 && port <= 65_535) {
                listen(port).close();
            }
        } catch (BindException e) {
            if (String.valueOf(e.getMessage()).contains("in use")) {
                throw new SetupException(
                        "Port " + port + " is in use; stop what listens there, or choose another with " + flag + ".",
                        e);
            }
            // The gateway words every other refusal.
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = listen(0)) {
            return socket.getLocalPort();
        }
    }

    /** Waits until the node with this admin port can cache. */
    static void awaitReady(URI admin) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (status(admin.resolve("/actuator/health/readiness")) != HttpURLConnection.HTTP_OK) {
            if (System.nanoTime() - deadline > 0) {
                throw new SetupException("Freshet was not ready to cache after " + PATIENCE.toSeconds()
                        + " s; --log.level debug shows why.");
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
        }
    }

    private static int status(URI uri) throws IOException {
        var connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        connection.setReadTimeout((int) PATIENCE.toMillis());
        try {
            return connection.getResponseCode();
        } finally {
            connection.disconnect();
        }
    }

    private static ServerSocket listen(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    }
}
