package dev.freshet.cli;

import dev.freshet.config.FreshetProperties;
import dev.freshet.gateway.GatewayConfiguration;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "serve",
        description = "Runs the gateway before a site, which connects to the tap port in place of PostgreSQL.")
final class ServeCommand extends Subcommand {
    @Override
    List<String> flags() {
        return List.of("origin", "database", "tap-port", "port", "admin-port", "data-dir", "consistency", "shadow");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws InterruptedException {
        FreshetProperties freshet = settings.get(FreshetProperties.class);
        required(freshet.origin(), "--origin", "http://127.0.0.1:3000");
        required(freshet.database(), "--database", "postgresql://user@127.0.0.1:5432/name");
        return runNode(GatewayConfiguration.class, settings);
    }
}
