package dev.freshet.sim.output;

import dev.freshet.sim.Estimate;
import dev.freshet.sim.Figure;
import dev.freshet.sim.plot.Numbers;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;

/** The CSV files. */
final class Tables {
    private static final int DIGITS = 6;

    private final StringBuilder text = new StringBuilder();

    private Tables(String... header) {
        row(header);
    }

    static String claims(List<Result> results) {
        Tables table = new Tables("paper", "claim", "published", "measured", "holds");
        for (Result result : results) {
            for (Verdict verdict : result.verdicts()) {
                table.row(
                        result.number(),
                        verdict.claim().text(),
                        verdict.claim().published(),
                        verdict.measured(),
                        verdict.word());
            }
        }
        return table.text.toString();
    }

    static String details(List<Result> results) {
        Tables table = new Tables(
                "paper",
                "claim",
                "published",
                "tolerance",
                "mean",
                "ci95_low",
                "ci95_high",
                "unit",
                "seeds",
                "holds",
                "reason");
        for (Result result : results) {
            for (Verdict verdict : result.verdicts()) {
                table.row(
                        result.number(),
                        verdict.claim().text(),
                        verdict.claim().published(),
                        verdict.tolerance(),
                        number(verdict.estimate().mean()),
                        number(verdict.estimate().low()),
                        number(verdict.estimate().high()),
                        verdict.claim().unit().strip(),
                        Integer.toString(result.seeds()),
                        verdict.word(),
                        verdict.reason());
            }
        }
        return table.text.toString();
    }

    static String figure(Result result, Figure figure) {
        Tables table = new Tables(
                "series",
                figure.xLabel().isBlank() ? "category" : figure.xLabel(),
                figure.yLabel(),
                "ci95_low",
                "ci95_high");
        for (Figure.Point point : figure.points()) {
            String x = Objects.requireNonNullElseGet(
                    point.category(), () -> number(result.estimate(point.x()).mean()));
            Estimate y = result.estimate(point.y());
            table.row(point.series(), x, number(y.mean()), number(y.low()), number(y.high()));
        }
        return table.text.toString();
    }

    private static String number(double value) {
        return Numbers.plain(value, DIGITS);
    }

    private void row(String... cells) {
        text.append(CSVFormat.RFC4180.format((Object[]) cells)).append('\n');
    }
}
