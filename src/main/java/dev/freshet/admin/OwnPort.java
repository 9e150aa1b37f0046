package dev.freshet.admin;

import dev.freshet.admin.api.ApiException;
import dev.freshet.core.Headers;
import dev.freshet.core.OwnRequest;
import dev.freshet.url.PageUrl;
import dev.freshet.web.OwnSocket;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Asks this node's own public port for a page, as a stranger would. A URL's host only ever becomes
 * the {@code Host} header, so nobody can make it connect elsewhere. The JDK's clients forbid that header.
 */
final class OwnPort {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int MAX_BODY = 1 << 22;
    private static final Duration BODY_WAIT = Duration.ofSeconds(2);

    private final Supplier<URI> address;

    OwnPort(Supplier<URI> address) {
        this.address = address;
    }

    String scheme() {
        return address.get().getScheme();
    }

    String authority() {
        return address.get().getAuthority();
    }

    /** The response's headers. The body is read and thrown away, up to a limit. */
    Headers get(String scheme, String host, PageUrl url) {
        try (Socket socket = OwnSocket.open(address.get(), PATIENCE)) {
            String request = "GET " + url + " HTTP/1.1\r\nHost: " + host + "\r\n" + OwnRequest.HEADER + ": "
                    + OwnRequest.mark(scheme)
                    + "\r\nAccept: text/html,*/*\r\nUser-Agent: freshet-explain\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
            var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1));
            Headers headers = Headers.NONE;
            String status;
            do {
                status = Objects.toString(in.readLine(), "");
                for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
                    String[] field = line.split(":", 2);
                    headers = headers.plus(field[0], field[field.length - 1].strip());
                }
            } while (status.startsWith("HTTP/1.1 1"));
            discardBody(socket, in);
            return headers;
        } catch (IOException | GeneralSecurityException e) {
            throw new ApiException(502, "The page could not be fetched through Freshet: " + e.getMessage() + ".");
        }
    }

    private static void discardBody(Socket socket, BufferedReader in) throws IOException {
        socket.setSoTimeout((int) BODY_WAIT.toMillis());
        long deadline = System.nanoTime() + BODY_WAIT.toNanos();
        char[] buffer = new char[8_192];
        try {
            int left = MAX_BODY;
            for (int read = 0; read >= 0 && left > 0 && System.nanoTime() - deadline < 0; read = in.read(buffer)) {
                left -= read;
            }
        } catch (IOException endlessOrCutShort) {
            // The headers have said all that matters.
        }
    }
}
