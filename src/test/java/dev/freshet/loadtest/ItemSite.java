package dev.freshet.loadtest;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.core.Threads;
import dev.freshet.database.Database;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Preparer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The least that a database-driven site can be: {@code /item/ID/KB} reads one row, and pads it to that size. */
final class ItemSite implements AutoCloseable {
    static final String EDIT = "update item set note = ? where id = ?";

    private static final int THREADS = 8;
    private static final Pattern TARGET = Pattern.compile("/item/(\\d{1,9})/(\\d{1,4})");

    final DatabaseUrl database;
    final AtomicLong renders = new AtomicLong();
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, Threads.named("site"));
    private final Queue<Connection> idle = new ArrayBlockingQueue<>(THREADS);
    private final Map<Integer, byte[]> paddings = new ConcurrentHashMap<>();
    private final Database throughTap;

    ItemSite(Postgres postgres, int items, int tapPort) throws IOException, SQLException {
        database = newDatabase(postgres, items);
        throughTap = DatabaseUrl.parse(Postgres.url(tapPort, database.name()));
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 128);
        server.createContext("/item/", this::render);
        server.setExecutor(threads);
        server.start();
    }

    /** A prepared database with items from 0. */
    static DatabaseUrl newDatabase(Postgres postgres, int items) throws SQLException {
        DatabaseUrl database = postgres.newDatabase();
        Postgres.execute(
                database,
                "create table item (id int primary key, note text not null);" + "insert into item select n, '"
                        + Oracle.mark(0) + "' from generate_series(0, " + (items - 1) + ") n; analyze item");
        new Preparer(database).apply();
        return database;
    }

    static String target(int id, int kilobytes) {
        return "/item/" + id + "/" + kilobytes;
    }

    int port() {
        return server.getAddress().getPort();
    }

    String databaseUrl() {
        return Postgres.url(database.port(), database.name());
    }

    private void render(HttpExchange exchange) throws IOException {
        try (exchange) {
            Matcher target = TARGET.matcher(exchange.getRequestURI().getPath());
            if (!target.matches()) {
                exchange.sendResponseHeaders(404, -1);
                return;
            }
            renders.incrementAndGet();
            byte[] note = read(
                    Integer.parseInt(target.group(1)),
                    exchange.getRequestHeaders().getFirst("X-Request-Id"));
            byte[] padding = paddings.computeIfAbsent(Integer.parseInt(target.group(2)), ItemSite::prose);
            int rest = Math.max(0, padding.length - note.length);
            exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, note.length + rest);
            exchange.getResponseBody().write(note);
            exchange.getResponseBody().write(padding, 0, rest);
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private byte[] read(int id, String requestId) throws SQLException {
        Connection connection = idle.poll();
        if (connection == null) {
            connection = throughTap.connect();
        }
        String tag =
                requestId != null && requestId.matches("\\p{XDigit}+") ? " /*request_id='" + requestId + "'*/" : "";
        String note;
        try (PreparedStatement query = connection.prepareStatement("select note from item where id = ?" + tag)) {
            query.setInt(1, id);
            try (ResultSet row = query.executeQuery()) {
                note = row.next() ? row.getString(1) : "";
            }
        }
        idle.add(connection);
        return note.getBytes(StandardCharsets.UTF_8);
    }

    /** Text that compresses about as well as HTML does. */
    private static byte[] prose(int kilobytes) {
        Random random = new Random(kilobytes);
        StringBuilder text = new StringBuilder();
        while (text.length() < kilobytes * 1024) {
            text.append("<li class=\"item\">")
                    .append(Integer.toString(random.nextInt(1 << 20), 36))
                    .append("</li>\n");
        }
        return text.substring(0, kilobytes * 1024).getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public void close() throws SQLException {
        server.stop(0);
        threads.shutdownNow();
        for (Connection connection : idle) {
            connection.close();
        }
    }
}
