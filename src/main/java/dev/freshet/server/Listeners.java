package dev.freshet.server;

import dev.freshet.config.ServerProperties;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.web.FreshetFilter;
import jakarta.servlet.ServletContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.ee11.servlet.ErrorHandler;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.SmartLifecycle;
import org.springframework.web.context.WebApplicationContext;

/** Deals the context's servlets and filters out to the two ports. It starts last, and stops first. */
final class Listeners implements SmartLifecycle {
    private final WebApplicationContext context;
    private final Ports ports;
    private final ServerProperties properties;
    private final Forwarding forwarding;
    private volatile @Nullable PublicPort running;

    Listeners(WebApplicationContext context, Ports ports, ServerProperties properties) {
        this.context = context;
        this.ports = ports;
        this.properties = properties;
        this.forwarding =
                new Forwarding(new TrustedProxies(properties.trustedProxies(), properties.forwardingHeaders()));
    }

    @Override
    public void start() {
        OriginProxy proxy = context.getBeanProvider(OriginProxy.class).getIfAvailable();
        FreshetFilter cache = null;
        List<ServletRegistrationBean<?>> own = new ArrayList<>();
        List<ServletContextInitializer> admin = new ArrayList<>();
        for (ServletContextInitializer part : new ServletContextInitializerBeans(context)) {
            if (part instanceof FilterRegistrationBean<?> filter && filter.getFilter() instanceof FreshetFilter found) {
                cache = found;
            } else if (part instanceof ServletRegistrationBean<?> servlet && isPublic(servlet)) {
                own.add(servlet);
            } else if (!(part instanceof ServletRegistrationBean<?> servlet
                    && servlet.getServlet() instanceof OriginProxy)) {
                admin.add(part);
            }
        }
        var visitors = new PublicPort(ports.visitors(), forwarding, cache, own, proxy);
        running = visitors;
        try {
            visitors.start();
            startAdmin(admin);
        } catch (RuntimeException e) {
            stop();
            throw e;
        }
    }

    private static boolean isPublic(ServletRegistrationBean<?> servlet) {
        Collection<String> mappings = servlet.getUrlMappings();
        return servlet.isEnabled()
                && !mappings.isEmpty()
                && mappings.stream().allMatch(mapping -> mapping.startsWith(PublicPort.OWN_PATH));
    }

    private void startAdmin(List<ServletContextInitializer> parts) {
        ServletContext servlets = Objects.requireNonNull(context.getServletContext());
        ServletContextHandler handler = ServletContextHandler.getServletContextHandler(servlets);
        handler.setAttribute(WebApplicationContext.ROOT_WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
        handler.addServletContainerInitializer((classes, starting) -> {
            for (ServletContextInitializer part : parts) {
                part.onStartup(starting);
            }
        });
        var errors = new ErrorHandler();
        errors.setShowStacks(false);
        handler.setErrorHandler(errors);
        Server server = ports.admin().getServer();
        server.setHandler(handler);
        LifeCycle.start(server);
    }

    @Override
    public void stop() {
        PublicPort visitors = running;
        running = null;
        if (visitors != null) {
            visitors.stop(properties.shutdownTimeout());
            LifeCycle.stop(ports.admin().getServer());
        }
    }

    @Override
    public boolean isRunning() {
        return running != null;
    }
}
