package dev.freshet.broadcast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.url.Eurl;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Run on demand: {@code mvn test -Dtest=ListenersBenchmark}. Needs a limit of over 10,000 open files. */
class ListenersBenchmark {
    private static final int LISTENERS = 5_000;
    private static final int WARM_UP = 20;
    private static final int ROUNDS = 50;

    @Test
    void timeFromAChangeUntilTheLastListenerHasReadIt() throws Exception {
        List<Socket> sockets = new ArrayList<>();
        try (ReportServer server = new ReportServer("freshet.reports.interval=1h")) {
            for (int i = 0; i < LISTENERS; i++) {
                sockets.add(server.listen("?coding=compact"));
                readEvent(sockets.get(i).getInputStream());
            }
            List<Long> millis = new ArrayList<>();
            for (int round = 0; round < WARM_UP + ROUNDS; round++) {
                Thread.sleep(20);
                for (Socket socket : sockets) {
                    // A heartbeat must not pass for the change.
                    socket.getInputStream().skipNBytes(socket.getInputStream().available());
                }
                long start = System.nanoTime();
                server.log.gone(new Eurl(round));
                for (Socket socket : sockets) {
                    readEvent(socket.getInputStream());
                }
                millis.add((System.nanoTime() - start) / 1_000_000);
            }
            List<Long> sorted = millis.stream().skip(WARM_UP).sorted().toList();
            System.out.printf(
                    "%d listeners: median %d ms, worst %d ms%n",
                    LISTENERS, sorted.get(ROUNDS / 2), sorted.get(ROUNDS - 1));
            assertThat(server.broadcaster.listeners()).isEqualTo(LISTENERS);
        } finally {
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }

    private static void readEvent(InputStream in) throws IOException {
        byte[] buffer = new byte[512];
        for (String text = ""; !text.endsWith("\n\n"); ) {
            text += new String(buffer, 0, in.read(buffer), StandardCharsets.US_ASCII);
        }
    }
}
