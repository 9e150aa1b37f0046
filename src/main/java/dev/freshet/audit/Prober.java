package dev.freshet.audit;

import dev.freshet.core.Headers;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.web.OwnSocket;
import dev.freshet.web.Probe;
import dev.freshet.web.Rendering;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets fresh renders by asking this process's own port, so that they take the very path that a fill
 * takes. The filter knows such a request by a ticket that is good once, and hands the page over in memory.
 */
final class Prober {
    private static final Logger log = LoggerFactory.getLogger(Prober.class);
    private static final int PATIENCE_MILLIS = 30_000;

    private final Supplier<URI> ownPort;
    private final int maxBody;
    private final Map<String, Probe> waiting = new ConcurrentHashMap<>();

    Prober(Supplier<URI> ownPort, int maxBody) {
        this.ownPort = ownPort;
        this.maxBody = maxBody;
    }

    @Nullable
    Probe claim(HttpServletRequest request) {
        String ticket = waiting.isEmpty() ? null : request.getHeader(Probe.HEADER);
        return ticket == null ? null : waiting.remove(ticket);
    }

    /** Empty if the origin gave no whole answer. */
    Optional<Rendering> render(Page page) {
        return run(new Probe(page, false, new CompletableFuture<>()));
    }

    /** Renders a page so that attribution can compare its statements with those that the page was stored with. */
    void renderToNarrow(Page page) {
        var unused = run(new Probe(page, true, new CompletableFuture<>()));
    }

    private Optional<Rendering> run(Probe probe) {
        String ticket = UUID.randomUUID().toString();
        waiting.put(ticket, probe);
        try {
            send(probe, ticket);
        } catch (IOException | GeneralSecurityException e) {
            log.debug(
                    "A page of {} could not be rendered for an audit",
                    probe.page().resource().route(),
                    e);
        } finally {
            waiting.remove(ticket);
        }
        return probe.result().getNow(Optional.empty());
    }

    /** The page's host is only ever a header. The JDK's HTTP clients refuse to set that one. */
    private void send(Probe probe, String ticket) throws IOException, GeneralSecurityException {
        Resource page = probe.page().resource();
        Headers headers = probe.headers()
                .plus("Host", page.host())
                .plus(Probe.HEADER, ticket)
                .plus("Connection", "close");
        URI own = ownPort.get();
        if (!own.getScheme().equals(page.scheme())) {
            headers = headers.plus("X-Forwarded-Proto", page.scheme());
        }
        StringBuilder request = new StringBuilder("GET " + page.url() + " HTTP/1.1\r\n");
        headers.fields().forEach(field -> request.append(field.name() + ": " + field.value() + "\r\n"));
        try (Socket socket = OwnSocket.open(own, Duration.ofMillis(PATIENCE_MILLIS))) {
            socket.getOutputStream().write((request + "\r\n").getBytes(StandardCharsets.ISO_8859_1));
            drain(socket.getInputStream());
        }
    }

    /** Reads to the end, unless the page has turned into a download or a stream. */
    private void drain(InputStream answer) throws IOException {
        byte[] buffer = new byte[16_384];
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
        long left = 2L * maxBody + buffer.length;
        for (int read = 0; read >= 0 && left > 0 && System.nanoTime() - deadline < 0; read = answer.read(buffer)) {
            left -= read;
        }
    }
}
