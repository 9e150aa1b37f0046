package dev.freshet.loadtest;

import com.google.common.base.Splitter;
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
import java.sql.SQLException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A site that does nothing to help a cache: {@code /SECTION/SLUG} has no number in its path, no id in its SQL and no
 * lifetime. Members read the same pages as strangers, over the same pool.
 */
final class Magazine implements AutoCloseable {
    static final String EDIT = "update article set body = ? where id = ?";
    static final int MEMBERS = 20;

    private static final List<String> SECTIONS = words("art books cars cinema climate design family fashion food games "
            + "gardens health history homes law money music nature politics schools science sport theatre travel work");
    private static final List<String> ADJECTIVES = words(
            "amber brave calm deep early faint grand hidden idle jolly keen late mild narrow odd plain quiet rare slow tall");
    private static final List<String> NOUNS = words("anchor bridge candle door engine field garden harbour island "
            + "journey kettle ladder market needle orchard path quarry river signal tower");
    static final int ARTICLES = ADJECTIVES.size() * NOUNS.size();

    private static final int THREADS = 24;
    private static final int RENDER_MILLIS = 100;
    private static final Pattern TARGET = Pattern.compile("/([a-z]+)/([a-z-]+)");
    private static final String COOKIE = "session=";

    /** Those for strangers, since no cache can spare the others. */
    final AtomicLong renders = new AtomicLong();

    private final Database database;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, Threads.named("magazine"));
    private final Queue<Connection> idle = new ConcurrentLinkedQueue<>();

    Magazine(Database database) throws IOException {
        this.database = database;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 128);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    /** A prepared database with articles and members from 0. One article in four is by a member. */
    static DatabaseUrl newDatabase(Postgres postgres) throws SQLException {
        DatabaseUrl database = postgres.newDatabase();
        Postgres.execute(database, """
                create table section (name text primary key, title text not null);
                create table member (id int primary key, name text not null);
                create table session (token text primary key, member_id int not null, seen timestamptz);
                create table article (id int primary key, section text not null, slug text not null,
                  author_id int, body text not null, unique (section, slug));
                """ + JobWorkers.SCHEMA);
        try (Connection connection = database.connect()) {
            for (String section : SECTIONS) {
                Postgres.row(connection, "insert into section values (?, initcap(?))", section, section);
            }
            for (int id = 0; id < MEMBERS; id++) {
                Postgres.row(connection, "insert into member values (?, ?)", id, name(id));
                Postgres.row(connection, "insert into session values (?, ?)", token(id), id);
            }
            for (int id = 0; id < ARTICLES; id++) {
                Postgres.row(
                        connection,
                        "insert into article values (?, ?, ?, ?, ?)",
                        id,
                        section(id),
                        slug(id),
                        id % 4 == 3 ? id / 4 % MEMBERS : null,
                        Oracle.mark(0));
            }
        }
        new Preparer(database).apply();
        return database;
    }

    static String target(int article) {
        return "/" + section(article) + "/" + slug(article);
    }

    static String cookie(int member) {
        return COOKIE + token(member);
    }

    /** What a page shows to this member alone. */
    static String greeting(int member) {
        return greeting(name(member));
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            Matcher target = TARGET.matcher(exchange.getRequestURI().getPath());
            if (!target.matches()) {
                exchange.sendResponseHeaders(404, -1);
                return;
            }
            Connection pooled = idle.poll();
            Connection connection = pooled == null ? database.connect() : pooled;
            String page;
            try {
                page = header(connection, exchange.getRequestHeaders().getFirst("Cookie"))
                        + article(connection, target.group(1), target.group(2));
            } finally {
                idle.add(connection);
            }
            byte[] body = page.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        } catch (SQLException e) {
            throw new IOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private String header(Connection connection, @Nullable String cookie) throws SQLException {
        if (cookie == null) {
            renders.incrementAndGet();
            return "<header>Sign in</header>";
        }
        String token = cookie.substring(COOKIE.length());
        String member = Postgres.row(connection, "select member_id from session where token = ?", token)
                .get(0);
        Postgres.row(connection, "update session set seen = now() where token = ?", token);
        return greeting(memberName(connection, member));
    }

    /** The pauses stand for templates, and put other requests' statements between this one's. */
    private static String article(Connection connection, String section, String slug)
            throws SQLException, InterruptedException {
        String title = Postgres.row(connection, "select title from section where name = ?", section)
                .get(0);
        Thread.sleep(RENDER_MILLIS / 2);
        List<String> article = Postgres.row(
                connection, "select body, author_id from article where section = ? and slug = ?", section, slug);
        Thread.sleep(RENDER_MILLIS / 2);
        String author = article.get(1).isEmpty() ? "the editors" : memberName(connection, article.get(1));
        return "<nav>%s</nav><h1>%s</h1><address>By %s</address><p>%s</p>"
                .formatted(title, slug.replace('-', ' '), author, article.get(0));
    }

    /** Bylines and greetings share this statement, so its shape does not tell whose it is. */
    private static String memberName(Connection connection, String id) throws SQLException {
        return Postgres.row(connection, "select name from member where id = ?", Integer.parseInt(id))
                .get(0);
    }

    private static String greeting(String name) {
        return "<header>Hello, " + name + "</header>";
    }

    private static String section(int article) {
        return SECTIONS.get(article % SECTIONS.size());
    }

    private static String slug(int article) {
        return ADJECTIVES.get(article % ADJECTIVES.size()) + "-" + NOUNS.get(article / ADJECTIVES.size());
    }

    private static String name(int member) {
        return "Member " + member;
    }

    private static String token(int member) {
        return "token" + member;
    }

    private static List<String> words(String text) {
        return Splitter.on(' ').splitToList(text);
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
