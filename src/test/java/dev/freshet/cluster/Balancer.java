package dev.freshet.cluster;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.broadcast.ReportServlet;
import dev.freshet.core.Threads;
import dev.freshet.testing.TestGateway;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A load balancer at its most awkward: pages come from one node, and reports from another. */
final class Balancer implements AutoCloseable {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("balancer"));
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private volatile TestGateway pages;
    private volatile TestGateway reports;

    Balancer(TestGateway pages, TestGateway reports) throws IOException {
        route(pages, reports);
        server.setExecutor(threads);
        server.createContext("/", this::relay);
        server.start();
    }

    void route(TestGateway pagesFrom, TestGateway reportsFrom) {
        pages = pagesFrom;
        reports = reportsFrom;
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void relay(HttpExchange exchange) throws IOException {
        String target = exchange.getRequestURI().toString();
        TestGateway node = target.startsWith(ReportServlet.POLL) ? reports : pages;
        HttpRequest request = HttpRequest.newBuilder(URI.create(node.client.url(target)))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.noBody())
                .build();
        HttpResponse<InputStream> answer = http.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
                .join();
        try (exchange;
                InputStream body = answer.body()) {
            answer.headers().map().forEach(exchange.getResponseHeaders()::put);
            exchange.getResponseHeaders().remove("Transfer-Encoding");
            long length = answer.headers().firstValueAsLong("Content-Length").orElse(0);
            exchange.sendResponseHeaders(answer.statusCode(), answer.statusCode() == 204 ? -1 : length);
            byte[] bytes = new byte[8192];
            for (int count; (count = body.read(bytes)) >= 0; ) {
                exchange.getResponseBody().write(bytes, 0, count);
                exchange.getResponseBody().flush();
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
