package dev.freshet.cli;

import dev.freshet.server.Node;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;
import org.springframework.context.annotation.Configuration;

/**
 * Loads what a start loads, and exits. The launcher runs it once after a build, so that the JVM can
 * archive those classes and map them at later starts. It listens briefly on loopback, and sends nothing.
 */
public final class WarmUp {
    private WarmUp() {}

    @Configuration(proxyBeanMethods = false)
    static class NoRole {}

    public static void main(String[] arguments) {
        Logs.install();
        var nowhere = new PrintWriter(Writer.nullWriter());
        new Main(Map.of(), nowhere, nowhere, Logs::apply)
                .run("prepare", "--database", "postgresql://user@127.0.0.1/name");
        Map<String, Object> properties = Map.of(
                "freshet.origin", "http://127.0.0.1:1",
                "freshet.server.address", "127.0.0.1",
                "freshet.server.admin-address", "127.0.0.1",
                "freshet.port", 0,
                "freshet.admin-port", 0);
        Node.start(NoRole.class, properties).close();
        System.exit(0);
    }
}
