package dev.freshet.cli;

import com.google.common.net.HostAndPort;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Finding;
import dev.freshet.doctor.Doctor;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description = "Checks the database, the origin and the tap, and gives the remedy for each fault.")
final class DoctorCommand extends Subcommand {
    @Option(names = "--host", description = "Where the gateway runs (default: 127.0.0.1).")
    private String host = "127.0.0.1";

    @Override
    List<String> flags() {
        return List.of("database", "origin", "tap-port", "admin-port");
    }

    @Override
    int run(Settings settings, PrintWriter out) throws InterruptedException {
        FreshetProperties freshet = settings.get(FreshetProperties.class);
        String database = required(freshet.database(), "--database", "postgresql://user@127.0.0.1:5432/name");
        List<Finding> findings = new Doctor(
                        DatabaseUrl.parse(database),
                        freshet.origin(),
                        new InetSocketAddress(host, freshet.tapPort()),
                        URI.create("http://" + HostAndPort.fromParts(host, freshet.adminPort())),
                        settings.get(AdminProperties.class).token())
                .examine();
        for (Finding finding : findings) {
            out.printf(
                    "%-5s %-12s %s%n",
                    finding.level().name().toLowerCase(Locale.ROOT), finding.subject(), finding.text());
        }
        return findings.stream().anyMatch(finding -> finding.level() == Finding.Level.FAIL) ? 1 : 0;
    }
}
