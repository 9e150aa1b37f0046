package dev.freshet.loadtest;

import dev.freshet.core.SetupException;
import dev.freshet.database.DatabaseUrl;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
final class Options {
    @Parameters(paramLabel = "ROW", description = "Any of ${COMPLETION-CANDIDATES}. By default, all but soak.")
    List<Row> rows = new ArrayList<>();

    @Option(names = "--rounds", description = "Interleaved rounds, 1 to 100 (${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(names = "--seconds", description = "The length of one turn, 1 to 120 (${DEFAULT-VALUE}).")
    int seconds = 3;

    @Option(names = "--minutes", description = "The length of the soak, up to 1440 (${DEFAULT-VALUE}).")
    double minutes = 30;

    @Option(names = "--pages", description = "The larger cache of the matching row (${DEFAULT-VALUE}).")
    int pages = 1_000_000;

    @Option(names = "--out", description = "The folder for the table, CSV, plots and logs (${DEFAULT-VALUE}).")
    Path out = Path.of("target/loadtest");

    @Option(names = "--profile", description = "Records Freshet with JFR, into ROW.jfr.")
    boolean profile;

    @Option(names = "--launcher", description = "The command that runs Freshet (${DEFAULT-VALUE}).")
    Path launcher = Path.of("./freshet");

    @Option(names = "--redmine-url", description = "A Redmine on loopback to use, in place of Debian's.")
    URI redmineUrl;

    @Option(names = "--redmine-database", description = "Its database: a scratch copy, as issues are overwritten.")
    String redmineDatabase;

    @Option(names = "--redmine-tap-port", description = "Where it looks for PostgreSQL (${DEFAULT-VALUE}).")
    int redmineTapPort = 6432;

    void check() {
        require(rounds >= 1 && rounds <= 100, "--rounds must be from 1 to 100.");
        require(seconds >= 1 && seconds <= 120, "--seconds must be from 1 to 120.");
        require(minutes > 0 && minutes <= 1440, "--minutes must be above 0 and at most 1440.");
        require(pages >= 10_000 && pages <= 2_000_000, "--pages must be from 10000 to 2000000.");
        require((redmineUrl == null) == (redmineDatabase == null), "--redmine-url and --redmine-database go together.");
        if (redmineUrl != null) {
            Set<String> loopback = Set.of("127.0.0.1", "localhost");
            require(
                    loopback.contains(String.valueOf(redmineUrl.getHost()))
                            && redmineUrl.getPort() > 0
                            && loopback.contains(
                                    DatabaseUrl.parse(redmineDatabase).host()),
                    "Load goes to loopback only: give Redmine and its database as 127.0.0.1, with their ports.");
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new SetupException(otherwise);
        }
    }
}
