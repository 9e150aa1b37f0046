package dev.freshet.cli;

import dev.freshet.config.FreshetProperties;
import dev.freshet.config.GeoProperties;
import dev.freshet.core.SetupException;
import dev.freshet.edge.EdgeConfiguration;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "edge", description = "Runs a cache near the readers, before a gateway or another edge.")
final class EdgeCommand extends Subcommand {
    @Override
    List<String> flags() {
        return List.of("upstream", "port", "admin-port", "data-dir", "area", "peer", "mesh-secret");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws InterruptedException {
        FreshetProperties freshet = settings.get(FreshetProperties.class);
        required(freshet.upstream(), "--upstream", "http://gateway.internal:8080");
        if (freshet.origin() != null) {
            throw new SetupException("An edge reaches the site only through its upstream; leave out --origin.");
        }
        if (freshet.consistency() == FreshetProperties.Consistency.STRICT) {
            throw new SetupException("An edge cannot be strict; send readers who need that to the gateway.");
        }
        if (freshet.area() == null && settings.get(GeoProperties.class).listen() != GeoProperties.Listen.CHANGES) {
            throw new SetupException(
                    "Only an edge with an area listens to the carousel; add --area, or leave out freshet.geo.listen.");
        }
        return runNode(EdgeConfiguration.class, settings);
    }
}
