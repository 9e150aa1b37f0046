package dev.freshet.cli;

import dev.freshet.core.SetupException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "purge", description = "Drops pages from a running gateway, its edges and its phones.")
final class PurgeCommand extends Subcommand {
    @Parameters(paramLabel = "URL", description = "Pages to drop. A path stands for that page on every host.")
    private List<String> pages = new ArrayList<>();

    @Option(names = "--url", paramLabel = "URL", description = "The same as a URL without the flag.")
    private List<String> urls = new ArrayList<>();

    @Option(names = "--prefix", paramLabel = "URL", description = "Drops the pages whose URL or path starts so.")
    private List<String> prefixes = new ArrayList<>();

    @Option(names = "--table", paramLabel = "NAME", description = "Drops the pages that read this table or view.")
    private List<String> tables = new ArrayList<>();

    @Option(names = "--all", description = "Drops every page, as after a deploy.")
    private boolean all;

    @Option(names = "--host", description = "Where the gateway runs (default: 127.0.0.1).")
    private String host = "127.0.0.1";

    @Override
    List<String> flags() {
        return List.of("admin-port", "config");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws InterruptedException {
        List<Map<String, ?>> purges = new ArrayList<>();
        Stream.concat(pages.stream(), urls.stream()).forEach(url -> purges.add(Map.of("url", url)));
        prefixes.forEach(prefix -> purges.add(Map.of("prefix", prefix)));
        tables.forEach(table -> purges.add(Map.of("table", table)));
        if (all) {
            purges.add(Map.of("all", true));
        }
        if (purges.isEmpty()) {
            throw new SetupException("Say what to purge: a URL, --prefix, --table or --all.");
        }
        var gateway = new AdminClient(host, settings);
        int purged = 0;
        for (Map<String, ?> purge : purges) {
            purged += gateway.post("purge", purge).path("purged").asInt();
        }
        out.println("Purged " + purged + (purged == 1 ? " page." : " pages."));
        return 0;
    }
}
