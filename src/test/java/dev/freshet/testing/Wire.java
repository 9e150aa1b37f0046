package dev.freshet.testing;

import dev.freshet.core.Headers;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One end of an HTTP/1.1 connection, spoken by hand so that no library tidies what is sent. */
public final class Wire implements AutoCloseable {
    private final Socket socket;
    private final InputStream in;

    /** A request's or a response's first line and headers. */
    public record Head(String line, Headers headers) {
        public int status() {
            return Integer.parseInt(line.substring(9, 12));
        }

        public String header(String name) {
            return headers.first(name);
        }

        public List<String> names() {
            return headers.fields().stream().map(Headers.Field::name).toList();
        }
    }

    public record Message(Head head, String body) {}

    public Wire(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(15_000);
        socket.setTcpNoDelay(true);
        this.in = new BufferedInputStream(socket.getInputStream());
    }

    public static Wire to(int port) throws IOException {
        return new Wire(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    /** Sends one GET on a connection of its own. */
    public static Message get(int port, String target, String... headers) throws IOException {
        try (Wire wire = to(port)) {
            wire.request("GET " + target, headers);
            return wire.message();
        }
    }

    /** Sends the head of a request for {@code shop.example}. */
    public void request(String methodAndTarget, String... headers) throws IOException {
        head(methodAndTarget + " HTTP/1.1\r\nHost: shop.example", headers);
    }

    public void head(String line, String... headers) throws IOException {
        send(line + "\r\n" + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining()) + "\r\n");
    }

    public void ok(String body) throws IOException {
        head("HTTP/1.1 200 OK", "Content-Length: " + body.getBytes(StandardCharsets.UTF_8).length);
        send(body);
    }

    public void send(String text) throws IOException {
        send(text.getBytes(StandardCharsets.UTF_8));
    }

    public void send(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    public void sendChunk(String text) throws IOException {
        send(Integer.toHexString(text.length()) + "\r\n" + text + "\r\n");
    }

    public Head head() throws IOException {
        String first = line();
        Headers headers = Headers.NONE;
        for (String line = line(); !line.isEmpty(); line = line()) {
            int colon = line.indexOf(':');
            headers = headers.plus(
                    line.substring(0, colon), line.substring(colon + 1).strip());
        }
        return new Head(first, headers);
    }

    /** Reads a whole message, or throws {@link EOFException} if it is cut short. */
    public Message message() throws IOException {
        Head head = head();
        if (head.headers().has("Transfer-Encoding")) {
            var body = new StringBuilder();
            for (String chunk = chunk(); !chunk.isEmpty(); chunk = chunk()) {
                body.append(chunk);
            }
            return new Message(head, body.toString());
        }
        return new Message(
                head, read(Integer.parseInt(Objects.requireNonNullElse(head.header("Content-Length"), "0"))));
    }

    public String chunk() throws IOException {
        String size = line();
        // Jetty sends the line end after a chunk only with the next one.
        int length = Integer.parseInt(size.isEmpty() ? line() : size, 16);
        return length == 0 ? line() : read(length);
    }

    public String read(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Waits until the other end closes, and returns what it sent till then. */
    public String rest() throws IOException {
        return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }

    private String line() throws IOException {
        var line = new ByteArrayOutputStream();
        for (int b = in.read(); b != '\n'; b = in.read()) {
            if (b < 0) {
                throw new EOFException();
            }
            line.write(b);
        }
        return line.toString(StandardCharsets.UTF_8).replace("\r", "");
    }

    public void hangUp() throws IOException {
        socket.close();
    }

    @Override
    public void close() throws IOException {
        hangUp();
    }
}
