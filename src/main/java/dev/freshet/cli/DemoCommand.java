package dev.freshet.cli;

import dev.freshet.config.FreshetProperties;
import dev.freshet.config.LogProperties;
import dev.freshet.core.SetupException;
import dev.freshet.demo.Demo;
import dev.freshet.demo.Loopback;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Runs a sample shop behind Freshet, with a PostgreSQL of its own.")
final class DemoCommand extends Subcommand {
    @Option(
            names = "--traffic",
            description = "Reads and edits the shop gently for an hour, so that the dashboard has something to show.")
    private boolean traffic;

    @Override
    List<String> flags() {
        return List.of("port", "admin-port", "data-dir");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws IOException, InterruptedException {
        Map<String, Object> properties = settings.properties();
        if (Stream.of("freshet.origin", "freshet.database", "freshet.tap-port").anyMatch(properties::containsKey)) {
            throw new SetupException(
                    "The demo brings its own origin, database and tap port; use freshet serve for yours.");
        }
        FreshetProperties freshet = settings.get(FreshetProperties.class);
        Loopback.requireFree(freshet.port(), "--port");
        Loopback.requireFree(freshet.adminPort(), "--admin-port");
        if (!settings.has("freshet.log.level")) {
            Logs.apply(new LogProperties(
                    LogProperties.Level.WARN, settings.get(LogProperties.class).libraries()));
        }
        out.println("Starting PostgreSQL, the shop and Freshet...");
        return runUntilStopped(() -> {
            Demo demo = Demo.start(freshet.dataDir(), properties, traffic);
            out.print(demo.addresses().welcome());
            out.flush();
            return demo;
        });
    }
}
