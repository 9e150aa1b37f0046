package dev.freshet.server;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.web.context.servlet.AnnotationConfigServletWebApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.web.context.support.StandardServletEnvironment;

/** One running gateway or edge: a Spring Boot context and its two ports. Several can share a JVM. */
public final class Node implements AutoCloseable {
    private static final Map<String, Object> FIXED = Map.of(
            // Library mode must not configure a second cache inside the server.
            "freshet.enabled", false,
            "spring.main.web-application-type", "servlet",
            "spring.web.resources.add-mappings", false);
    private static final Map<String, Object> DEFAULTS = Map.of(
            "management.endpoints.web.exposure.include", "health,prometheus",
            "management.endpoint.health.show-details", "always",
            "management.endpoint.health.group.readiness.include", "readinessState,cache");

    private final ConfigurableApplicationContext context;
    private final Ports ports;

    private Node(ConfigurableApplicationContext context) {
        this.context = context;
        this.ports = context.getBean(Ports.class);
    }

    /**
     * Returns once both ports answer, which may be before pages can be cached.
     *
     * @param role a {@code @Configuration} with what this kind of node does
     * @param properties settings by their full names, such as {@code freshet.port}; they outrank the environment
     * @throws SetupException for a fault that the operator can mend
     */
    public static Node start(Class<?> role, Map<String, Object> properties) {
        var environment = new StandardServletEnvironment();
        var variables = environmentSource(System.getenv());
        environment.getPropertySources().replace(variables.getName(), variables);
        environment.getPropertySources().addFirst(new MapPropertySource("node", new LinkedHashMap<>(properties)));
        environment.getPropertySources().addFirst(new MapPropertySource("fixed", FIXED));
        environment.getPropertySources().addLast(new MapPropertySource("defaults", DEFAULTS));

        var application = new SpringApplication(ServerConfiguration.class, role, AdminConfiguration.class);
        application.setEnvironment(environment);
        application.setWebApplicationType(WebApplicationType.SERVLET);
        application.setApplicationContextFactory(type -> newContext());
        // Boot's listeners would take over logging, and read an application.yaml from the working directory.
        application.setListeners(List.of());
        application.setInitializers(List.of());
        application.setBannerMode(Banner.Mode.OFF);
        application.setLogStartupInfo(false);
        application.setRegisterShutdownHook(false);
        try {
            return new Node(application.run());
        } catch (RuntimeException e) {
            for (Throwable cause : Throwables.getCausalChain(e)) {
                if (cause instanceof SetupException mendable) {
                    throw mendable;
                }
            }
            throw e;
        }
    }

    /** Leaves out a bare {@code FRESHET}, often the launcher's path, which Spring would bind as all settings at once. */
    public static SystemEnvironmentPropertySource environmentSource(Map<String, String> variables) {
        Map<String, Object> kept = new LinkedHashMap<>(variables);
        kept.keySet().removeIf("freshet"::equalsIgnoreCase);
        return new SystemEnvironmentPropertySource(StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, kept);
    }

    private static ConfigurableApplicationContext newContext() {
        var admin = new ServletContextHandler();
        var context = new AnnotationConfigServletWebApplicationContext();
        context.setServletContext(admin.getServletContext());
        return context;
    }

    public int port() {
        return ports.port();
    }

    public int adminPort() {
        return ports.adminPort();
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    /** Lets requests in flight finish, then stops everything. */
    @Override
    public void close() {
        context.close();
    }
}
