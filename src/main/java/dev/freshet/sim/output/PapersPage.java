package dev.freshet.sim.output;

import dev.freshet.core.SetupException;
import dev.freshet.sim.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites the marked parts of docs/papers.md, and the plots that they show, from a run. */
public final class PapersPage {
    private static final String PAGE = "papers.md";
    private static final String PLOTS = "papers";

    private final Path docs;

    /** Makes sure, before the runs, that the page has a place for each of these papers. */
    public PapersPage(Path docs, List<String> numbers) {
        this.docs = docs;
        String page = read();
        numbers.forEach(number -> replace(page, number, ""));
    }

    public void refresh(List<Result> results) throws IOException {
        String page = read();
        Folder plots = new Folder(docs.resolve(PLOTS));
        for (Result result : results) {
            try (var old = Files.newDirectoryStream(docs.resolve(PLOTS), result.number() + "-*.svg")) {
                for (Path plot : old) {
                    Files.delete(plot);
                }
            }
            StringBuilder section = new StringBuilder(tables(result));
            for (Figure figure : result.plan().figures()) {
                if (figure.isFeatured()) {
                    String file = result.fileName(figure, "svg");
                    plots.write(file, Plots.svg(result, figure));
                    section.append("\n![" + text(figure.title()) + "](" + PLOTS + "/" + file + ")\n");
                }
            }
            page = replace(page, result.number(), section.toString());
        }
        new Folder(docs).write(PAGE, page);
    }

    /** The headline claims, and the others folded away. */
    private static String tables(Result result) {
        List<Verdict> all = result.verdicts();
        List<Verdict> headlines = all.stream()
                .filter(verdict -> result.plan().isHeadline(verdict.claim()))
                .toList();
        List<Verdict> others =
                all.stream().filter(verdict -> !headlines.contains(verdict)).toList();
        String opening = result.plan().paper().authors() + ", *"
                + result.plan().paper().title() + "*. Means over " + result.seeds() + " runs from seed " + result.seed()
                + "; " + holding(all) + " of " + all.size() + " claims hold.\n\n";
        if (headlines.isEmpty() || others.isEmpty()) {
            return opening + table(all);
        }
        return opening + table(headlines) + "\n<details><summary>" + others.size() + " more claims, of which "
                + holding(others) + " hold</summary>\n\n" + table(others) + "\n</details>\n";
    }

    private static long holding(List<Verdict> verdicts) {
        return verdicts.stream().filter(Verdict::holds).count();
    }

    private static String table(List<Verdict> verdicts) {
        StringBuilder table =
                new StringBuilder("| Claim | Published | Measured | Tolerance | Holds |\n|---|---|---|---|---|\n");
        List<String> reasons = new ArrayList<>();
        for (Verdict verdict : verdicts) {
            if (!verdict.holds() && !reasons.contains(verdict.reason())) {
                reasons.add(verdict.reason());
            }
            String holds = verdict.holds() ? "yes" : "**no** (" + (reasons.indexOf(verdict.reason()) + 1) + ")";
            table.append(Stream.of(
                            verdict.claim().text(),
                            verdict.claim().published(),
                            verdict.measuredWithMargin(),
                            verdict.tolerance())
                    .map(PapersPage::text)
                    .collect(Collectors.joining(" | ", "| ", " | " + holds + " |\n")));
        }
        for (int i = 0; i < reasons.size(); i++) {
            table.append((i == 0 ? "\n" : "") + (i + 1) + ". " + text(reasons.get(i)) + "\n");
        }
        return table.toString();
    }

    private static String text(String plain) {
        return plain.replaceAll("[\\\\|*<\\[\\]]", "\\\\$0");
    }

    private String replace(String page, String number, String section) {
        String opening = "<!-- results " + number + " -->";
        String closing = "<!-- end of results " + number + " -->";
        int start = page.indexOf(opening);
        int end = page.indexOf(closing);
        if (start < 0 || end < start) {
            throw new SetupException(docs.resolve(PAGE) + " needs the lines " + opening + " and " + closing + ".");
        }
        return page.substring(0, start) + opening + "\n\n" + section + "\n" + page.substring(end);
    }

    private String read() {
        try {
            return Files.readString(docs.resolve(PAGE));
        } catch (IOException e) {
            throw new SetupException(
                    docs.resolve(PAGE) + " cannot be read; give --docs the docs directory of Freshet's sources.", e);
        }
    }
}
