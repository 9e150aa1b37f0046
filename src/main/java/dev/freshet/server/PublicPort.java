package dev.freshet.server;

import dev.freshet.proxy.OriginProxy;
import dev.freshet.web.FreshetFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.ee11.servlet.FilterHolder;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.servlet.ServletRegistrationBean;

/** What visitors reach: the forwarding filter, the cache, Freshet's own servlets, and the proxy. */
final class PublicPort {
    static final String OWN_PATH = "/_freshet/";

    /** Jetty would add a charset to these, and so overrule the one that a page names in its own text. */
    private static final List<String> GUESSED_CHARSETS =
            List.of("text/html", "text/plain", "text/xml", "application/xhtml+xml");

    private static final Logger log = LoggerFactory.getLogger(PublicPort.class);

    private final ServerConnector connector;
    private final @Nullable OriginProxy proxy;
    private final GracefulHandler inFlight;

    PublicPort(
            ServerConnector connector,
            Forwarding forwarding,
            @Nullable FreshetFilter cache,
            List<ServletRegistrationBean<?>> own,
            @Nullable OriginProxy proxy) {
        this.connector = connector;
        this.proxy = proxy;
        var context = new ServletContextHandler();
        context.setAllowNullPathInContext(true);
        GUESSED_CHARSETS.forEach(type -> context.getMimeTypes().addInferred(type, null));
        context.getServletHandler().setDecodeAmbiguousURIs(true);
        // A dispatched request has been through the forwarding filter already.
        context.addFilter(holder(new ForwardingFilter(forwarding)), "/*", EnumSet.of(DispatcherType.REQUEST));
        if (cache != null) {
            context.addFilter(holder(cache), "/*", EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC));
        }
        for (ServletRegistrationBean<?> registration : own) {
            ServletHolder holder = holder(Objects.requireNonNull(registration.getServlet()));
            holder.setInitParameters(registration.getInitParameters());
            registration.getUrlMappings().forEach(mapping -> context.addServlet(holder, mapping));
        }
        if (own.stream().noneMatch(registration -> registration.getUrlMappings().contains(OWN_PATH + "*"))) {
            context.addServlet(holder(new NotFound()), OWN_PATH + "*");
        }
        context.addServlet(holder(proxy == null ? new NotFound() : proxy), "/");

        var front = new HitsFirst(forwarding, cache == null ? null : cache.quickHits(), context);
        inFlight = new GracefulHandler(front) {
            /** Listeners for reports never finish, so a stop does not wait for Freshet's own servlets. */
            @Override
            public boolean handle(Request request, Response response, Callback callback) throws Exception {
                String path = request.getHttpURI().getPath();
                return (path != null && path.startsWith(OWN_PATH))
                        ? front.handle(request, response, callback)
                        : super.handle(request, response, callback);
            }
        };
        Server server = connector.getServer();
        server.setErrorHandler(new ErrorPage());
        server.setHandler(inFlight);
        // Or Jetty would not believe that the handler never blocks.
        server.setDynamic(false);
    }

    void start() {
        LifeCycle.start(connector.getServer());
    }

    /** Accepts no more connections, and waits for the requests in flight. */
    void stop(Duration patience) {
        var unused = connector.shutdown();
        connector.close();
        if (proxy != null) {
            proxy.closeStreams();
        }
        try {
            inFlight.shutdown().get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            log.warn("Breaking off {} requests that did not finish in time.", inFlight.getCurrentRequestCount());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        LifeCycle.stop(connector.getServer());
    }

    private static FilterHolder holder(Filter filter) {
        var holder = new FilterHolder(filter);
        holder.setAsyncSupported(true);
        return holder;
    }

    private static ServletHolder holder(jakarta.servlet.Servlet servlet) {
        var holder = new ServletHolder(servlet);
        holder.setAsyncSupported(true);
        return holder;
    }

    @SuppressWarnings("serial") // A servlet is never serialised.
    private static final class NotFound extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.sendError(HttpServletResponse.SC_NOT_FOUND);
        }
    }
}
