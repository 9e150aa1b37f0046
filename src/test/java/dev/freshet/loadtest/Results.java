package dev.freshet.loadtest;

import dev.freshet.sim.plot.Bars;
import dev.freshet.sim.plot.Palette;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything measured so far, and the files made from it. */
final class Results {
    /** A line of the table; {@code met} is null where there is no target. */
    record Figure(
            Row row,
            String measure,
            String figure,
            String target,
            @Nullable Boolean met) {
        List<String> cells() {
            return List.of(row.toString(), measure, figure, target, met == null ? "" : met ? "met" : "MISSED");
        }
    }

    record Sample(Row row, String plot, String contender, double value) {}

    private static final List<String> COLUMNS = List.of("Row", "Measure", "Figure", "Target", "Result");

    private final Options options;
    private final List<Figure> figures = new ArrayList<>();
    private final List<Sample> samples = new ArrayList<>();

    Results(Options options) {
        this.options = options;
    }

    void add(Figure figure) {
        figures.add(figure);
    }

    void add(Sample sample) {
        samples.add(sample);
    }

    boolean allMet() {
        return figures.stream().noneMatch(figure -> Objects.equals(figure.met(), false));
    }

    List<String> contenders(Row row, String plot) {
        return of(row, plot).map(Sample::contender).distinct().toList();
    }

    List<Double> values(Row row, String plot, String contender) {
        return of(row, plot)
                .filter(sample -> sample.contender().equals(contender))
                .map(Sample::value)
                .toList();
    }

    String table() {
        return Stream.concat(
                        Stream.of(COLUMNS, Collections.nCopies(COLUMNS.size(), "---")),
                        figures.stream().map(Figure::cells))
                .map(cells -> cells.stream()
                        .map(cell -> cell.replace("|", "\\|").replace('\n', ' '))
                        .collect(Collectors.joining(" | ", "| ", " |\n")))
                .collect(Collectors.joining());
    }

    void write() throws IOException {
        Files.writeString(options.out.resolve("results.md"), table() + "\n" + conditions());
        csv("results.csv", COLUMNS, figures.stream().map(Figure::cells));
        csv(
                "samples.csv",
                List.of("Row", "Measure", "Contender", "Value"),
                samples.stream()
                        .map(each -> List.of(
                                each.row().toString(), each.plot(), each.contender(), Double.toString(each.value()))));
        for (Row row : samples.stream().map(Sample::row).distinct().toList()) {
            Map<String, List<Bars.Bar>> panels = new LinkedHashMap<>();
            samples.stream()
                    .filter(sample -> sample.row() == row)
                    .map(Sample::plot)
                    .distinct()
                    .forEach(title -> contenders(row, title)
                            .forEach(name -> panels.computeIfAbsent(title, key -> new ArrayList<>())
                                    .add(bar(name, values(row, title, name)))));
            Files.writeString(options.out.resolve(row + ".svg"), Bars.apart(row.toString(), panels));
        }
    }

    /** A bar is a median, and its dots are the samples. */
    private static Bars.Bar bar(String name, List<Double> values) {
        String colour = name.startsWith("Freshet") ? Palette.colour(0) : Palette.MUTED;
        return new Bars.Bar(name, colour, percentile(values, 50), Double.NaN, values);
    }

    /** By nearest rank. */
    static double percentile(Collection<Double> values, double percent) {
        double[] sorted =
                values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        if (sorted.length == 0) {
            throw new IllegalStateException("Nothing was measured.");
        }
        return sorted[Math.max(0, (int) Math.ceil(sorted.length * percent / 100) - 1)];
    }

    /** Whole from 100 up, and three digits below. */
    static String number(double value) {
        return Math.abs(value) >= 100 || !Double.isFinite(value)
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    private Stream<Sample> of(Row row, String plot) {
        return samples.stream()
                .filter(sample -> sample.row() == row && sample.plot().equals(plot));
    }

    private String conditions() throws IOException {
        String processor = Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
        return "%d cores of %s, Java %s; `--rounds %d --seconds %d`.\n"
                .formatted(
                        Runtime.getRuntime().availableProcessors(),
                        processor,
                        System.getProperty("java.version"),
                        options.rounds,
                        options.seconds);
    }

    private void csv(String name, List<String> header, Stream<List<String>> lines) throws IOException {
        Files.write(
                options.out.resolve(name),
                Stream.concat(Stream.of(header), lines)
                        .map(cells -> cells.stream()
                                .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                                .collect(Collectors.joining(",")))
                        .toList());
    }
}
