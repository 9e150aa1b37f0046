package dev.freshet.library;

import com.google.common.net.HostAndPort;
import dev.freshet.audit.OwnAddress;
import java.net.URI;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;

/** The application's own port, as Spring Boot's settings name it. */
record ApplicationAddress(Environment environment) implements OwnAddress {
    private static final Set<String> EVERY_INTERFACE = Set.of("", "0.0.0.0", "::");

    @Override
    public URI uri() {
        String address = environment.getProperty("server.address", "");
        // An embedded server publishes the port that it got. In a container of its own there is only the setting.
        int port = environment.getProperty(
                "local.server.port", Integer.class, environment.getProperty("server.port", Integer.class, 0));
        boolean tls = environment.getProperty("server.ssl.enabled", Boolean.class, true)
                && Stream.of("bundle", "certificate", "key-store")
                        .anyMatch(key -> environment.containsProperty("server.ssl." + key));
        return URI.create((tls ? "https://" : "http://")
                + HostAndPort.fromParts(EVERY_INTERFACE.contains(address) ? "127.0.0.1" : address, port));
    }
}
