package dev.freshet.loadtest;

import com.google.common.collect.Streams;
import com.google.common.io.Closer;
import com.google.common.math.Quantiles;
import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jfr.Recording;

/** What one row works with. Closing it ends whatever the row started, last first. */
final class Bench implements AutoCloseable {
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static final Duration LONGEST_WARM_UP = Duration.ofMinutes(2);

    /** As a share of one core. */
    private static final double QUIET_COMPILER = 0.02;

    final Row row;
    final Options options;
    final Postgres postgres;
    private final Path scratch;
    private final Results results;
    private final Closer started = Closer.create();
    private final long startNanos = System.nanoTime();

    Bench(Row row, Options options, Path scratch, Postgres postgres, Results results) {
        this.row = row;
        this.options = options;
        this.scratch = scratch;
        this.postgres = postgres;
        this.results = results;
    }

    <T extends AutoCloseable> T own(T part) {
        started.register(() -> {
            try {
                part.close();
            } catch (Exception e) {
                throw new IOException(e);
            }
        });
        return part;
    }

    Path folder(String name) throws IOException {
        return Debian.openFolder(scratch.resolve(name + NAMES.incrementAndGet()));
    }

    Path log(String name) {
        return options.out.resolve("logs/" + row + "-" + name + ".log").toAbsolutePath();
    }

    Child start(String name, ProcessBuilder command) throws IOException {
        return own(new Child(command, log(name), false));
    }

    /** Runs a command to its end, and returns what it printed. */
    String run(String name, Object... command) throws IOException, InterruptedException {
        return start(name, Child.command(command)).finish();
    }

    Path recording() {
        return options.out.resolve(row + ".jfr").toAbsolutePath();
    }

    /** For a row in which Freshet runs inside this process. */
    void profileThisProcess() throws Exception {
        if (options.profile) {
            Recording recording = own(new Recording(jdk.jfr.Configuration.getConfiguration("profile")));
            recording.start();
            own(() -> recording.dump(recording()));
        }
    }

    /** Loads Freshet until its compiler has gone quiet, as on a server that has run for a while, and notes how long that took. */
    void warmUp(Child freshet, Callable<?> load) throws Exception {
        say("warming up");
        long start = System.nanoTime();
        double busy = 1;
        while (busy > QUIET_COMPILER && System.nanoTime() - start < LONGEST_WARM_UP.toNanos()) {
            long before = System.nanoTime();
            double compiled = freshet.compilerSeconds();
            load.call();
            busy = (freshet.compilerSeconds() - compiled) * 1e9 / (System.nanoTime() - before);
        }
        note("Warm-up until the compiler is quiet, s", Results.number((System.nanoTime() - start) / 1e9));
    }

    /** Gives each contender a turn in each round, starting each round with the next one. */
    void interleave(List<Callable<?>> turns) throws Exception {
        for (int round = 0; round < options.rounds; round++) {
            for (int i = 0; i < turns.size(); i++) {
                turns.get((round + i) % turns.size()).call();
            }
        }
    }

    /** Notes one measurement, and returns it. Each {@code plot} names its unit. */
    double sample(String plot, String contender, double value) {
        say("%s: %s %s", plot, contender, Results.number(value));
        results.add(new Results.Sample(row, plot, contender, value));
        return value;
    }

    double median(String plot, String contender) {
        return Quantiles.median().compute(results.values(row, plot, contender));
    }

    /** The median of the rounds' own ratios, since a busy moment of the machine slows a whole round. */
    double ratio(String plot, String contender, String other) {
        List<Double> ours = results.values(row, plot, contender);
        List<Double> theirs = results.values(row, plot, other);
        return Quantiles.median()
                .compute(Streams.zip(ours.stream(), theirs.stream(), (one, two) -> one / two)
                        .toList());
    }

    /** The medians of a plot, such as "Freshet: 12; nginx: 11". */
    String medians(String plot) {
        return results.contenders(row, plot).stream()
                .map(contender -> contender + ": " + Results.number(median(plot, contender)))
                .collect(Collectors.joining("; "));
    }

    void judge(String measure, String figure, String target, boolean met) {
        results.add(new Results.Figure(row, measure, figure, target, met));
    }

    /** A figure that has no target. */
    void note(String measure, String figure) {
        results.add(new Results.Figure(row, measure, figure, "", null));
    }

    @FormatMethod
    void say(String format, Object... values) {
        System.out.printf(
                "  %4ds  %s%n",
                (System.nanoTime() - startNanos) / 1_000_000_000, String.format(Locale.ROOT, format, values));
    }

    /** The number in the pattern's first group, at its last match. */
    static double last(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .reduce((earlier, later) -> later)
                .map(match -> Double.parseDouble(match.group(1)))
                .orElseThrow(() -> new IllegalStateException(
                        "No " + pattern + " in: " + com.google.common.base.Ascii.truncate(text, 600, "...")));
    }

    @Override
    public void close() throws IOException {
        started.close();
    }
}
