package dev.freshet.web;

import dev.freshet.config.HttpProperties;
import dev.freshet.core.Headers;
import dev.freshet.http.Configured;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Visitor;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.eclipse.jetty.ee11.servlet.FilterHolder;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;

/** The filter on a real Jetty, before a servlet that the test scripts. Headers are given as name, value, name, value. */
final class CachedSite implements AutoCloseable {
    interface Origin {
        void answer(HttpServletRequest request, HttpServletResponse response) throws Exception;
    }

    /** A request as the origin saw it. */
    record Seen(String method, String target, Headers headers) {}

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final AtomicLong nanos = new AtomicLong();
    private final Server server = new Server();
    final FreshetFilter filter;
    private final Visitor visitor;
    final PageStore store = new PageStore(64 << 20, nanos::get, Runnable::run);
    final FakeTracker tracker = new FakeTracker(store, nanos::get);
    final List<Seen> seen = new CopyOnWriteArrayList<>();
    final BlockingQueue<Outcome> outcomes = new LinkedBlockingQueue<>();
    volatile Origin origin = (request, response) -> page(response, "render " + seen.size());

    /** A gateway with these settings, in YAML from under {@code freshet}. */
    CachedSite(String yaml) {
        this(Placement.GATEWAY, yaml);
    }

    CachedSite(Placement placement, String yaml, Filter... ahead) {
        HttpProperties http = Configured.http(yaml);
        List<BodyTransform> transforms = http.rewriteLinks() ? List.of(new LinkRewriter()) : List.of();
        filter = new FreshetFilter(
                placement,
                http,
                Configured.rules(yaml),
                tracker,
                store,
                nanos::get,
                Clock.systemUTC(),
                transforms,
                PageLabels.NONE,
                () -> List.of(outcomes::add),
                Oversight.NONE,
                Detour.NONE);
        var context = new ServletContextHandler(ServletContextHandler.SESSIONS);
        Stream.concat(Stream.of(ahead), Stream.of(filter))
                .map(FilterHolder::new)
                .forEach(holder -> {
                    holder.setAsyncSupported(true);
                    context.addFilter(holder, "/*", EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC));
                });
        var servlet = new ServletHolder(new Scripted());
        servlet.setAsyncSupported(true);
        context.addServlet(servlet, "/");
        var connector = new ServerConnector(server, 1, 1);
        connector.setHost("127.0.0.1");
        connector
                .getConnectionFactory(org.eclipse.jetty.server.HttpConnectionFactory.class)
                .getHttpConfiguration()
                .setSendServerVersion(false);
        server.addConnector(connector);
        server.setHandler(context);
        LifeCycle.start(server);
        visitor = new Visitor(connector.getLocalPort());
    }

    static void page(HttpServletResponse response, String body, String... headers) throws IOException {
        response.setContentType("text/html;charset=utf-8");
        for (int i = 0; i < headers.length; i += 2) {
            response.addHeader(headers[i], headers[i + 1]);
        }
        response.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
    }

    /** From now on the origin answers "render N" with these headers. */
    void answers(int status, String... headers) {
        origin = (request, response) -> {
            response.setStatus(status);
            page(response, status == 304 ? "" : "render " + seen.size(), headers);
        };
    }

    void passes(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    Seen last() {
        return seen.get(seen.size() - 1);
    }

    Visitor.Reply get(String target, String... headers) {
        return visitor.get(target, headers);
    }

    Visitor visitor() {
        return visitor;
    }

    /** Returns as soon as the headers have come. */
    HttpResponse<InputStream> open(String method, String target, String... headers) throws Exception {
        var request = HttpRequest.newBuilder(URI.create(visitor.url(target)))
                .timeout(Duration.ofSeconds(20))
                .method(method, HttpRequest.BodyPublishers.noBody());
        return HTTP.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofInputStream());
    }

    @Override
    public void close() {
        LifeCycle.stop(server);
        filter.close();
    }

    @SuppressWarnings("serial")
    private final class Scripted extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            seen.add(new Seen(
                    request.getMethod(),
                    (String) request.getAttribute("dev.freshet.target"),
                    ServletHeaders.of(request)));
            try {
                origin.answer(request, response);
            } catch (IOException e) {
                throw e;
            } catch (Exception e) {
                throw new ServletException(e);
            }
        }
    }
}
