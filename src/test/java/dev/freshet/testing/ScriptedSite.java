package dev.freshet.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** An origin on loopback whose pages are SQL, sent through the tap. It knows nothing of caching. */
public final class ScriptedSite implements AutoCloseable {
    /** Makes a page's body. It may set response headers; a page whose SQL fails is a 500. */
    @FunctionalInterface
    public interface Handler {
        String render(Visit visit) throws Exception;
    }

    /** One request, with a connection of its own. */
    public final class Visit {
        private final HttpExchange exchange;
        private final Connection connection;
        private int status = 200;

        private Visit(HttpExchange exchange, Connection connection) {
            this.exchange = exchange;
            this.connection = connection;
        }

        public HttpExchange exchange() {
            return exchange;
        }

        /** The last segment of the path. */
        public String id() {
            String path = exchange.getRequestURI().getPath();
            return path.substring(path.lastIndexOf('/') + 1);
        }

        public void status(int code) {
            status = code;
        }

        public void header(String name, String value) {
            exchange.getResponseHeaders().set(name, value);
        }

        /** Runs a statement, and gives its rows as {@code column: value} lines. */
        public String sql(String sql) throws SQLException {
            String tag = tagging ? " /* " + exchange.getRequestHeaders().getFirst("X-Request-Id") + " */" : "";
            StringBuilder text = new StringBuilder();
            try (var statement = connection.createStatement()) {
                if (statement.execute(sql + tag)) {
                    ResultSet rows = statement.getResultSet();
                    while (rows.next()) {
                        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                            text.append(rows.getMetaData().getColumnLabel(i) + ": " + rows.getString(i) + "\n");
                        }
                    }
                }
            }
            return text.toString();
        }
    }

    /** Holds one render between its SQL and its response. */
    public static final class Pause {
        private final CompletableFuture<Void> arrived = new CompletableFuture<>();
        private final CompletableFuture<Void> released = new CompletableFuture<>();

        public void awaitArrival() {
            arrived.orTimeout(20, TimeUnit.SECONDS).join();
        }

        public void release() {
            released.complete(null);
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Handler> pages = new ConcurrentHashMap<>();
    private final Map<String, Pause> pauses = new ConcurrentHashMap<>();
    private final Map<String, Integer> renders = new ConcurrentHashMap<>();
    private final Callable<Connection> connections;
    private volatile boolean tagging = true;

    ScriptedSite(Callable<Connection> connections) throws IOException {
        this.connections = connections;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** Serves every path that starts so, unless a longer start has its own handler. */
    public ScriptedSite page(String start, Handler handler) {
        pages.put(start, handler);
        return this;
    }

    /** A page that shows one query, in which {@code {id}} stands for the path's last segment, a number. */
    public ScriptedSite page(String start, String sql) {
        return page(
                start,
                visit -> visit.sql(sql.contains("{id}") ? sql.replace("{id}", "" + Long.parseLong(visit.id())) : sql));
    }

    /** Whether statements carry their request's id, as they do at first. */
    public void tagSql(boolean tags) {
        tagging = tags;
    }

    public Pause pauseOnceAfterSql(String target) {
        return pauses.computeIfAbsent(target, unused -> new Pause());
    }

    public int renders(String target) {
        return renders.getOrDefault(target, 0);
    }

    private void serve(HttpExchange exchange) throws IOException {
        String target = exchange.getRequestURI().toString();
        renders.merge(target, 1, Integer::sum);
        var start = pages.keySet().stream().filter(target::startsWith).max(Comparator.comparing(String::length));
        exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
        int status = 404;
        String body = "no such page";
        if (start.isPresent()) {
            try (Connection connection = connections.call()) {
                Visit visit = new Visit(exchange, connection);
                body = pages.get(start.get()).render(visit);
                status = visit.status;
            } catch (Exception e) {
                status = 500;
                body = e.toString();
            }
        }
        Pause pause = pauses.remove(target);
        if (pause != null) {
            pause.arrived.complete(null);
            pause.released.orTimeout(20, TimeUnit.SECONDS).join();
        }
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        try (exchange) {
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
