package dev.freshet.server;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.springframework.context.annotation.Configuration;

/** Starts nodes on free loopback ports. */
public final class Nodes {
    private Nodes() {}

    /** A role that adds nothing, which leaves a plain proxy. */
    @Configuration(proxyBeanMethods = false)
    static class NoCache {}

    /** Starts a plain proxy, with settings such as {@code proxy.read-timeout=1s}. */
    public static Node proxy(URI origin, String... settings) {
        return start(NoCache.class, origin, settings);
    }

    public static Node start(Class<?> role, URI origin, String... settings) {
        Map<String, Object> properties = new HashMap<>(Map.of(
                "freshet.origin",
                origin.toString(),
                "freshet.port",
                0,
                "freshet.admin-port",
                0,
                "freshet.server.address",
                "127.0.0.1"));
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            properties.put("freshet." + setting.substring(0, equals), setting.substring(equals + 1));
        }
        return Node.start(role, properties);
    }
}
