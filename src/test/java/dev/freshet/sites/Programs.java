package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Other people's servers, run on loopback. */
final class Programs {
    private Programs() {}

    /** Skips the test if a Debian package's file is missing, unless {@code CI} is set. */
    static void require(String... files) {
        for (String file : files) {
            boolean present = Files.exists(Path.of(file));
            assumeTrue(present || System.getenv("CI") != null, file + " is not installed");
            assertThat(present).as(file + " is installed").isTrue();
        }
    }

    /** Below the ports that the system hands out, or any connection could take it before the program listens. */
    static int freePort() throws IOException {
        while (true) {
            int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
            try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                // Try another.
            }
        }
    }

    static void awaitListening(Process server, int port, Path log) throws IOException {
        await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> {
            if (server.isAlive()) {
                new Socket(InetAddress.getLoopbackAddress(), port).close();
            }
            return true;
        });
        assertThat(server.isAlive()).as(Files.readString(log)).isTrue();
    }

    static void stop(Process server) {
        server.destroy();
        server.onExit().orTimeout(20, TimeUnit.SECONDS).join();
    }
}
