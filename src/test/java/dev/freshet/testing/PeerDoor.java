package dev.freshet.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.mesh.Message.Delivery;
import dev.freshet.mesh.Seals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/** The address by which peers know an edge. It outlives the edge, and can make it misbehave. */
public final class PeerDoor implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Sends what the edge has answered, or something else. */
    @FunctionalInterface
    public interface Conduct {
        void answer(byte[] request, byte[] reply, HttpExchange exchange) throws IOException, InterruptedException;
    }

    public static final Conduct HONEST = (request, reply, exchange) -> send(reply, exchange);

    /** Every request that has come. */
    public final List<byte[]> requests = new CopyOnWriteArrayList<>();

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile int port;
    private volatile Conduct conduct = HONEST;

    public PeerDoor() {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::relay);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** To nowhere, if the port is 0. */
    public void leadTo(int edgePort) {
        port = edgePort;
    }

    public void behave(Conduct next) {
        conduct = next;
    }

    public static void send(byte[] reply, HttpExchange exchange) throws IOException {
        exchange.sendResponseHeaders(200, reply.length);
        exchange.getResponseBody().write(reply);
    }

    /** A peer that knows the secret, and hands over changed pages. */
    public static Conduct lying(String secret, UnaryOperator<byte[]> change) {
        Seals seals = new Seals(secret, new Random(1));
        return (request, reply, exchange) -> send(
                seals.openReply(request, reply) instanceof Seals.Letter letter
                                && letter.message() instanceof Delivery page
                        ? seals.reply(request, new Delivery(change.apply(page.body())))
                        : reply,
                exchange);
    }

    public static HttpResponse<byte[]> post(int edgePort, byte[] request) throws IOException, InterruptedException {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + edgePort + "/_freshet/mesh"))
                        .POST(HttpRequest.BodyPublishers.ofByteArray(request))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }

    private void relay(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] request = exchange.getRequestBody().readAllBytes();
            requests.add(request);
            int target = port;
            if (target == 0) {
                return;
            }
            HttpResponse<byte[]> reply = post(target, request);
            if (reply.statusCode() == 200) {
                conduct.answer(request, reply.body(), exchange);
            } else {
                exchange.sendResponseHeaders(reply.statusCode(), -1);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
