package dev.freshet.sim.output;

import com.google.common.html.HtmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One HTML page of every claim, plot and parameter. It loads nothing else. */
final class Overview {
    private static final String HEAD = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Freshet: published beside measured</title>
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #222b33; background: white; max-width: 1240px; margin: 2rem auto; padding: 0 1rem }
            h2 { margin: 3rem 0 0; line-height: 1.25 }
            a { color: #0072b2 }
            .wide { overflow-x: auto }
            table { border-collapse: collapse; width: 100% }
            th, td { text-align: left; vertical-align: top; padding: .4rem .8rem .4rem 0; border-bottom: 1px solid #e3e7ea }
            small, .note { color: #5b6770 }
            small { display: block }
            .yes, .no, .number { white-space: nowrap }
            .yes { color: #00714f; font-weight: bold }
            .no { color: #b3400a; font-weight: bold }
            .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); gap: 1.5rem; margin: 1.5rem 0 }
            figure { margin: 0 }
            figcaption { font-size: 13px; text-align: right }
            svg { width: 100%; height: auto }
            </style>
            <h1>Published beside measured</h1>
            """;

    private final StringBuilder html = new StringBuilder(HEAD);

    private Overview() {}

    static String of(List<Result> results) {
        Overview page = new Overview();
        page.summary(results);
        results.forEach(page::paper);
        return page.html + "</html>\n";
    }

    private void summary(List<Result> results) {
        Result first = results.get(0);
        add(
                "<p>Means over %s runs from seed %s. Whiskers and ± give 95%% confidence intervals.</p>",
                first.seeds(), first.seed());
        if (first.plan().isShort()) {
            add(
                    "<p><strong>This was a short run, which tests the simulator and says little about the claims.</strong></p>");
        }
        add("<ul>");
        for (Result result : results) {
            add(
                    "<li><a href=\"#paper-%1$s\">%1$s: %2$s</a>: %3$s of %4$s claims hold</li>",
                    result.number(),
                    result.plan().paper().title(),
                    result.verdicts().stream().filter(Verdict::holds).count(),
                    result.verdicts().size());
        }
        add("</ul>");
    }

    private void paper(Result result) {
        Experiment.Paper paper = result.plan().paper();
        add("<h2 id=\"paper-%1$s\">%1$s: %2$s</h2>", paper.number(), paper.title());
        add(
                "<p class=\"note\">%s. The oracle checked %s answers, and none was stale.</p>",
                paper.authors(), String.format(Locale.ROOT, "%,d", result.answers()));
        String changed = result.plan().values().all().entrySet().stream()
                .filter(entry -> entry.getValue()
                        != (result.plan().isShort()
                                ? entry.getKey().brief()
                                : entry.getKey().standard()))
                .map(entry -> entry.getKey().name() + " = " + Parameter.plain(entry.getValue()))
                .collect(Collectors.joining(", "));
        if (!changed.isEmpty()) {
            add("<p><strong>These are not the paper's parameters: %s.</strong></p>", changed);
        }
        add("<div class=\"wide\"><table><tr><th>Claim<th>Published<th>Measured<th>Tolerance<th>Holds");
        for (Verdict verdict : result.verdicts()) {
            add(
                    "<tr><td>%1$s<small>%2$s</small><td>%3$s<td class=\"number\">%4$s<td class=\"number\">%5$s<td class=\"%6$s\">%6$s",
                    verdict.claim().text(),
                    verdict.reason(),
                    verdict.claim().published(),
                    verdict.measuredWithMargin(),
                    verdict.tolerance(),
                    verdict.word());
        }
        add("</table></div><div class=\"plots\">");
        for (Figure figure : result.plan().figures()) {
            html.append("<figure>").append(Plots.svg(result, figure));
            add("<figcaption><a href=\"%1$s\">%1$s</a></figcaption></figure>", result.fileName(figure, "csv"));
        }
        add("</div><details><summary>Parameters</summary><table>");
        result.plan()
                .values()
                .all()
                .forEach((parameter, value) -> add(
                        "<tr><td><code>--%s.%s</code><td>%s<td>%s",
                        paper.number(), parameter.name(), Parameter.plain(value), parameter.sentence()));
        add("</table></details>");
    }

    /** Adds a line of markup, in which every value stays text. */
    @FormatMethod
    private void add(String format, Object... values) {
        Object[] escaped = Arrays.stream(values)
                .map(value -> HtmlEscapers.htmlEscaper().escape(String.valueOf(value)))
                .toArray();
        html.append(String.format(Locale.ROOT, format, escaped)).append('\n');
    }
}
