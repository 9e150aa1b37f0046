package dev.freshet.loadtest;

import dev.freshet.core.SetupException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The entry point of {@code loadtest/run}. */
@Command(
        name = "loadtest/run",
        mixinStandardHelpOptions = true,
        description = "Measures Freshet beside its peers. Exits with 1 if a target is missed, and 2 if a row fails.")
public final class Harness implements Callable<Integer> {
    @Mixin
    private Options options;

    public static void main(String[] arguments) {
        System.setProperty("http.maxConnections", "64");
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.exit(new CommandLine(new Harness())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((fault, command, parsed) -> {
                    command.getErr().println(fault instanceof SetupException ? fault.getMessage() : fault);
                    return 2;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        options.check();
        List<Row> rows =
                options.rows.isEmpty() ? List.copyOf(EnumSet.complementOf(EnumSet.of(Row.SOAK))) : options.rows;
        Debian.install(
                rows.stream().flatMap(row -> row.packages(options).stream()).toList());
        Files.createDirectories(options.out.resolve("logs"));
        Path scratch = Debian.openFolder(Files.createTempDirectory("freshet-loadtest"));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            Child.stopAll();
            FileSystemUtils.deleteRecursively(scratch.toFile());
        }));
        // The launcher builds on first use, which no row should count.
        new Child(Child.command(options.launcher, "--help"), options.out.resolve("logs/build.log"), false).finish();
        Results results = new Results(options);
        Postgres postgres = new Postgres(scratch, options.out.resolve("logs"));
        boolean failed = false;
        for (int i = 0; i < rows.size() && !Child.isStopping(); i++) {
            System.out.printf("[%d/%d] %s%n", i + 1, rows.size(), rows.get(i));
            failed |= !measure(new Bench(rows.get(i), options, scratch, postgres, results));
            results.write();
        }
        System.out.println("\n" + results.table() + "\nWritten to " + options.out);
        return failed ? 2 : results.allMet() ? 0 : 1;
    }

    /** A row that fails does not cost the others. */
    private static boolean measure(Bench bench) {
        try (bench) {
            bench.row.measure(bench);
            return true;
        } catch (Exception e) {
            System.err.println(com.google.common.base.Throwables.getStackTraceAsString(e));
            bench.judge("The row ran to its end", String.valueOf(e), "yes", false);
            return false;
        }
    }
}
