package dev.freshet.cli;

import dev.freshet.config.ReportProperties;
import dev.freshet.core.SetupException;
import dev.freshet.report.Schedule;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Values;
import dev.freshet.sim.advice.Adviser;
import dev.freshet.sim.advice.Visits;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The part of {@code simulate} that reads access logs and advises. */
final class LogAdvice {
    private LogAdvice() {}

    static List<String> give(
            List<Path> logs,
            Map<Parameter, Double> given,
            ReportProperties reports,
            long seed,
            PrintWriter out,
            PrintWriter err) {
        if (!given.containsKey(Adviser.UPDATE_RATE)) {
            throw new SetupException(
                    "--access-log needs --update-rate, the cached pages that go stale each second, such as --update-rate 2.");
        }
        Schedule present =
                new Schedule(reports.interval(), reports.window(), reports.perInterval(), reports.maxEntries());
        Visits visits = new Visits();
        logs.forEach(log -> read(log, visits));
        List<String> lines = new ArrayList<>(visits.summary());
        lines.forEach(out::println);
        out.flush();
        List<String> advice = new Adviser(
                        visits, Values.defaults(Adviser.PARAMETERS, false).with(given), present, seed)
                .advise(step -> {
                    err.println(step);
                    err.flush();
                });
        advice.forEach(out::println);
        lines.addAll(advice);
        return lines;
    }

    private static void read(Path log, Visits visits) {
        String name = Visits.harmless(log.toString());
        try {
            if (name.equals("-")) {
                visits.read("standard input", System.in);
                return;
            }
            try (InputStream in = Files.newInputStream(log)) {
                visits.read(name, in);
            }
        } catch (NoSuchFileException e) {
            throw new SetupException(
                    "There is no file " + name + "; give --access-log a log, or - for standard input.", e);
        } catch (IOException e) {
            String why = e instanceof AccessDeniedException
                    ? "not allowed"
                    : Visits.harmless(String.valueOf(e.getMessage()));
            throw new SetupException(
                    name + " cannot be read (" + why + "); give --access-log a file that you may read.", e);
        }
    }
}
