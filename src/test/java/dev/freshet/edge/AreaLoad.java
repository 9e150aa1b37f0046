package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.RateLimiter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.cache.CacheManager;
import dev.freshet.carousel.AreaServlet;
import dev.freshet.client.ReportClient;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Place;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Ledger;
import dev.freshet.report.Stamp;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.TestEdge;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Stores spread evenly over a hundred districts, each with a page that a real gateway holds, under steady writes.
 * An edge for the first district and an ordinary edge both hold that district's pages and the home page, which has no place.
 */
final class AreaLoad implements AutoCloseable {
    /** The bound that an edge promises, whatever fails. */
    static final Duration BOUND = CacheManager.FENCE_TRUST.plus(ReportClient.TRUST);

    private static final int DISTRICTS = 100;
    private static final int HOME = 0;
    private static final int FILLERS = 4;

    /**
     * How one edge fared.
     *
     * @param stalest the longest time between a commit and the start of a request that did not show it
     */
    record Side(ReportMeter.Reading bytes, int reads, int hits, Duration stalest) {
        @Override
        public String toString() {
            return "received %,d bytes (%,d of them headers), sent %,d; %,d reads, %,d hits, stalest %d ms"
                    .formatted(
                            bytes.received(), bytes.headers(), bytes.sent().length(), reads, hits, stalest.toMillis());
        }
    }

    record Result(int pages, int writes, int writesSeen, Side area, Side ordinary) {}

    private record Version(int store, int number) {}

    private final int stores;
    private final HttpServer site;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<Connection> idle = new ConcurrentLinkedQueue<>();
    private final Map<Version, Long> committedNanos = new ConcurrentHashMap<>();
    private final Scenario shop;
    private volatile int lastWatched = HOME;
    private volatile boolean writing = true;

    AreaLoad(int stores) throws IOException {
        this.stores = stores;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        site.setExecutor(threads);
        site.createContext("/", this::render);
        site.start();
        TestDatabase db = new TestDatabase();
        db.commit("create table store (id int primary key, version int);"
                + " insert into store select n, 0 from generate_series(0, " + stores + ") n");
        shop = new Scenario(
                db,
                Map.of(
                        "freshet.origin",
                                "http://127.0.0.1:" + site.getAddress().getPort(),
                        "freshet.geo.enabled", true,
                        "freshet.places.header", true,
                        "freshet.cache.directory", false,
                        "freshet.cache.memory", "1GB"));
    }

    Result run(int writesPerSecond, Duration length) throws Exception {
        fill();
        ReportMeter areaMeter = new ReportMeter();
        ReportMeter ordinaryMeter = new ReportMeter();
        try (Cable toArea = new Cable(shop.gateway().port(), areaMeter);
                Cable toOrdinary = new Cable(shop.gateway().port(), ordinaryMeter);
                TestEdge area = new TestEdge(toArea.port(), Map.of("freshet.area", "52,13,52.0999,13.0999"));
                TestEdge ordinary = new TestEdge(toOrdinary.port(), Map.of())) {
            for (TestEdge edge : List.of(area, ordinary)) {
                readAll(edge, new Tally());
            }
            int pages = shop.bean(CacheManager.class).trackedPages();
            areaMeter.read();
            ordinaryMeter.read();
            Future<Side> ofArea = threads.submit(reader(area, areaMeter));
            Future<Side> ofOrdinary = threads.submit(reader(ordinary, ordinaryMeter));
            int writes = write(writesPerSecond, length);
            assertThat(cellsOfDistrict()).as("cells of the adjusted grid").isGreaterThan(5);
            return new Result(pages, writes, committedNanos.size(), ofArea.get(), ofOrdinary.get());
        }
    }

    /** The even grid of the start has the whole city in one cell. */
    private long cellsOfDistrict() throws IOException, BadReportException {
        try (InputStream plan =
                URI.create(shop.client.url(AreaServlet.PLAN)).toURL().openStream()) {
            Grid grid = AreaCodec.decodePlan(plan.readAllBytes()).grid();
            return IntStream.rangeClosed(1, stores / DISTRICTS)
                    .map(n -> grid.cellOf(placeOf(n * DISTRICTS)))
                    .distinct()
                    .count();
        }
    }

    private void fill() throws Exception {
        List<Callable<Boolean>> fillers = IntStream.range(0, FILLERS)
                .<Callable<Boolean>>mapToObj(first -> () -> {
                    try (Line line = new Line(shop.gateway().port())) {
                        for (int store = first; store <= stores; store += FILLERS) {
                            line.get(store);
                        }
                    }
                    return true;
                })
                .toList();
        for (Future<Boolean> filler : threads.invokeAll(fillers)) {
            filler.get();
        }
    }

    /** Changes stores at random, and the home page once in a thousand writes. Each is soon rendered again. */
    private int write(int perSecond, Duration length) throws Exception {
        Random random = new Random(1);
        RateLimiter rate = RateLimiter.create(perSecond);
        Deque<Integer> changed = new ArrayDeque<>();
        int writes = 0;
        try (Connection db = DriverManager.getConnection(shop.db.jdbcUrl(), shop.db.properties());
                PreparedStatement update =
                        db.prepareStatement("update store set version = version + 1 where id = ? returning version");
                Line gateway = new Line(shop.gateway().port())) {
            for (long end = System.nanoTime() + length.toNanos(); System.nanoTime() - end < 0; writes++) {
                rate.acquire();
                int store = writes % 1_000 == 0 ? HOME : 1 + random.nextInt(stores);
                update.setInt(1, store);
                try (ResultSet row = update.executeQuery()) {
                    row.next();
                    if (store % DISTRICTS == 0) {
                        committedNanos.put(new Version(store, row.getInt(1)), System.nanoTime());
                        lastWatched = store;
                    }
                }
                changed.addLast(store);
                if (changed.size() > 20) {
                    gateway.get(changed.removeFirst());
                }
            }
        } finally {
            writing = false;
        }
        return writes;
    }

    /** Reads the page that changed last, and the district's others in turn. In the end, all must be up to date. */
    private Callable<Side> reader(TestEdge edge, ReportMeter meter) {
        return () -> {
            Tally tally = new Tally();
            RateLimiter rate = RateLimiter.create(100);
            try (Line line = new Line(edge.node.port())) {
                for (int next = 0; writing; next = next + DISTRICTS > stores ? 0 : next + DISTRICTS) {
                    rate.acquire();
                    tally.read(line, lastWatched);
                    tally.read(line, next);
                }
            }
            ReportMeter.Reading bytes = meter.read();
            shop.awaitApplied();
            Stamp end = shop.bean(Ledger.class).current();
            TestEdge.eventually(() -> edge.bean(Replica.class).reached(end));
            Tally last = new Tally();
            readAll(edge, last);
            assertThat(last.stalestNanos)
                    .as("staleness once the reports have arrived")
                    .isZero();
            return new Side(bytes, tally.reads, tally.hits, Duration.ofNanos(tally.stalestNanos));
        };
    }

    private void readAll(TestEdge edge, Tally tally) throws IOException {
        try (Line line = new Line(edge.node.port())) {
            for (int store = 0; store <= stores; store += DISTRICTS) {
                tally.read(line, store);
            }
        }
    }

    private void render(HttpExchange exchange) throws IOException {
        int store = Integer.parseInt(exchange.getRequestURI().getPath().substring("/store/".length()));
        try (exchange) {
            Connection pooled = idle.poll();
            Connection db = pooled == null ? shop.connectThroughTap() : pooled;
            byte[] body;
            try (var query = db.createStatement();
                    ResultSet row = query.executeQuery("select version from store where id = " + store + " /* "
                            + exchange.getRequestHeaders().getFirst("X-Request-Id") + " */")) {
                row.next();
                body = row.getString(1).getBytes(StandardCharsets.US_ASCII);
            }
            idle.add(db);
            if (store != HOME) {
                exchange.getResponseHeaders().set(Place.HEADER, placeOf(store).toString());
            }
            exchange.getResponseHeaders().set("Content-Type", "text/plain");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    /** The districts are squares of a tenth of a degree, and the stores take them in turn. */
    private static Place placeOf(int store) {
        var random = new SplittableRandom(store);
        int row = store % DISTRICTS / 10;
        int column = store % 10;
        return new Place(52 + row / 10.0 + random.nextDouble(0.0999), 13 + column / 10.0 + random.nextDouble(0.0999));
    }

    @Override
    public void close() throws SQLException, IOException {
        for (Connection db : idle) {
            db.close();
        }
        shop.close();
        site.stop(0);
        threads.shutdownNow();
    }

    private final class Tally {
        int reads;
        int hits;
        long stalestNanos;

        void read(Line line, int store) throws IOException {
            long asked = System.nanoTime();
            Long superseded = committedNanos.get(new Version(store, line.get(store) + 1));
            stalestNanos = Math.max(stalestNanos, superseded == null ? 0 : asked - superseded);
            reads++;
            hits += line.wasHit ? 1 : 0;
        }
    }

    /** A kept connection. It costs the two cores far less than the JDK's client, and names the same host at every node. */
    private static final class Line implements AutoCloseable {
        private static final Pattern LENGTH = Pattern.compile("(?i)content-length: (\\d+)");
        private static final Pattern HIT = Pattern.compile("(?i)cache-status: [^\r]*; hit[^,\r]*\r");

        private final Socket socket;
        private final InputStream in;
        boolean wasHit;

        Line(int port) throws IOException {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(20_000);
            in = new BufferedInputStream(socket.getInputStream());
        }

        /** The version that a store's page shows. */
        int get(int store) throws IOException {
            socket.getOutputStream()
                    .write(("GET /store/" + store + " HTTP/1.1\r\nHost: shop.example\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            StringBuilder head = new StringBuilder();
            for (int last = 0; last != 0x0d0a0d0a; ) {
                int next = in.read();
                if (next < 0) {
                    throw new IOException("the connection ended");
                }
                head.append((char) next);
                last = (last << 8) | next;
            }
            Matcher length = LENGTH.matcher(head);
            if (!head.substring(0, 12).equals("HTTP/1.1 200") || !length.find()) {
                throw new IOException(head.toString());
            }
            wasHit = HIT.matcher(head).find();
            return Integer.parseInt(
                    new String(in.readNBytes(Integer.parseInt(length.group(1))), StandardCharsets.US_ASCII));
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
