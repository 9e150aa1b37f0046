package dev.freshet.cli;

import dev.freshet.config.FreshetProperties;
import dev.freshet.database.DatabaseUrl;
import dev.freshet.database.Preparer;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "prepare", description = "Prints, applies or undoes the SQL that readies a database.")
final class PrepareCommand extends Subcommand {
    @Option(names = "--apply", description = "Runs the SQL, in place of printing it.")
    private boolean apply;

    @Option(names = "--undo", description = "Reverses what --apply did.")
    private boolean undo;

    @Option(names = "--print", description = "Only prints, also with --undo.")
    private boolean print;

    @Override
    List<String> flags() {
        return List.of("database");
    }

    @Override
    int run(Settings settings, PrintWriter out) {
        String url = settings.get(FreshetProperties.class).database();
        DatabaseUrl database = DatabaseUrl.parse(required(url, "--database", "postgresql://user@127.0.0.1:5432/name"));
        var preparer = new Preparer(database);
        if (print || !(apply || undo)) {
            out.print(undo ? preparer.undoScript() : preparer.script());
        } else if (undo) {
            preparer.undo().forEach(out::println);
            out.println("Freshet's set-up has been removed from the database " + database.name() + ".");
        } else {
            preparer.apply().forEach(out::println);
            out.println("The database " + database.name() + " is prepared.");
        }
        return 0;
    }
}
