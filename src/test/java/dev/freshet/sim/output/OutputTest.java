package dev.freshet.sim.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.sim.Claim;
import dev.freshet.sim.Estimate;
import dev.freshet.sim.Experiment;
import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Tolerance;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
    @TempDir
    Path directory;

    private static Result result(Consumer<Plan> planner) {
        Experiment experiment = new Experiment() {
            @Override
            public Paper paper() {
                return new Paper("009", "Authors", "Title");
            }

            @Override
            public List<Parameter> parameters() {
                return List.of();
            }

            @Override
            public void plan(Plan plan) {
                planner.accept(plan);
            }
        };
        return new Result(Plan.of(experiment, false, Map.of()), 1, 2, 0);
    }

    private final List<Result> results = List.of(result(plan -> {
        plan.claim("<b>, \"c\" | d", "a fifth", Tolerance.atMost(0.2), Measure.constant(0.20004), "", "Too slow.");
        plan.claim("Saved", "40%", Tolerance.around(40, 4), seed -> 41 + seed, "%", "Not shown.");
        plan.claim("Empty", "1", Tolerance.atLeast(1), Measure.constant(Double.NaN), " s", "Not shown.");
        plan.figure("line", "A & B", "x", "y (s)").point("A", 1, seed -> seed).featured();
    }));

    @Test
    void claimsAreQuotedAndNeverRoundedIntoTheirTolerance() throws IOException {
        new Folder(directory).write(results);

        assertThat(directory.resolve("claims.csv")).hasContent("""
                paper,claim,published,measured,holds
                009,"<b>, ""c"" | d",a fifth,0.20004,no
                009,Saved,40%,41.5%,yes
                009,Empty,1,none,no
                """);
        assertThat(directory.resolve("009-line.csv"))
                .hasContent("series,x,y (s),ci95_low,ci95_high\nA,1,0.5,-5.8531,6.8531\n");
        assertThat(directory.resolve("index.html"))
                .content(StandardCharsets.UTF_8)
                .contains("&lt;b&gt;", "Too slow.", "41.5 ± 6.4%", "<svg")
                .doesNotContain("Not shown.");
    }

    @Test
    void everyNoHasAReasonThatIsTrueOfItsRun() {
        Claim explained = new Claim("", "", Tolerance.atMost(1), seed -> 2, "", "At 150 clients it is 2.");
        Claim unexpected = new Claim("", "", Tolerance.atMost(1), seed -> 2, "", "");
        Estimate two = new Estimate(2, 0.1);

        assertThat(new Verdict(explained, two, true).reason()).isEqualTo("At 150 clients it is 2.");
        assertThat(new Verdict(explained, two, false).reason()).contains("flags changed");
        assertThat(new Verdict(unexpected, two, true).reason()).contains("--seeds");
    }

    @ParameterizedTest
    @CsvSource({
        "-0.0589, 0.9839, -0.06 ± 0.98",
        "11, 0.61, 11.0 ± 0.6",
        "3.004, 1.5, 3.004 ± 1.500",
        "5432, 120, 5432 ± 120"
    })
    void aMeanHasNoMoreDigitsThanItsMarginBears(double mean, double margin, String shown) {
        Claim claim = new Claim("", "", Tolerance.atMost(3), seed -> mean, "", "");

        assertThat(new Verdict(claim, new Estimate(mean, margin), true).measuredWithMargin())
                .isEqualTo(shown);
    }

    @Test
    void theDocsFoldAwayAllButTheHeadlines() throws IOException {
        Path page =
                Files.writeString(directory.resolve("papers.md"), "<!-- results 009 --><!-- end of results 009 -->");

        new PapersPage(directory, List.of("009")).refresh(List.of(result(plan -> {
            plan.claim("Minor", "", Tolerance.atMost(1), seed -> 2, "", "Why.");
            plan.headline(plan.claim("Major", "", Tolerance.atMost(1), seed -> 1, "", ""));
        })));

        assertThat(Files.readString(page))
                .containsSubsequence("1 of 2 claims hold", "Major", "<details>", "Minor", "1. Why.", "</details>");
    }

    @Test
    void aCloseUpLeavesZeroOffItsAxis() {
        Result result = result(plan -> {
            plan.figure("far", "", "", "").point("A", 1, seed -> 55).point("A", 2, seed -> 60);
            plan.figure("near", "", "", "")
                    .point("A", 1, seed -> 55)
                    .point("A", 2, seed -> 60)
                    .closeUp();
        });

        assertThat(Plots.svg(result, result.plan().figures().get(0))).contains(">0<");
        assertThat(Plots.svg(result, result.plan().figures().get(1)))
                .contains(">56<")
                .doesNotContain(">0<");
    }

    @Test
    void aRefreshReplacesOnlyWhatIsMarked() throws IOException {
        Path page = Files.writeString(
                directory.resolve("papers.md"),
                "Before\n<!-- results 009 -->\nobsolete\n<!-- end of results 009 -->\nAfter\n");
        Files.writeString(Files.createDirectory(directory.resolve("papers")).resolve("009-gone.svg"), "");

        new PapersPage(directory, List.of("009")).refresh(results);
        String once = Files.readString(page);
        new PapersPage(directory, List.of("009")).refresh(results);

        assertThat(Files.readString(page))
                .isEqualTo(once)
                .startsWith("Before\n")
                .endsWith("After\n")
                .contains(
                        "\\| d | a fifth | 0.20004 | at most 0.2 | **no** (1) |",
                        "1. Too slow.",
                        "(papers/009-line.svg)")
                .doesNotContain("obsolete");
        assertThat(directory.resolve("papers").toFile().list()).containsExactly("009-line.svg");
        assertThatThrownBy(() -> new PapersPage(directory, List.of("008")))
                .hasMessageContaining("<!-- results 008 -->");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -3, 1e-12, 7, 1e15, Double.NaN, Double.POSITIVE_INFINITY})
    void anyValueGivesAWellFormedPlot(double value) throws Exception {
        Measure y = Measure.constant(value);
        Result result = result(plan -> {
            plan.figure("a", "<", "&", "'").point("<", value, y);
            plan.figure("b", "", "", "")
                    .point("A", 1, y)
                    .point("A", value, seed -> seed)
                    .logX()
                    .logY();
            plan.figure("c", "", "", "").bar("A", "&", y);
            plan.figure("d", "", "", "")
                    .bar("A", "x", y)
                    .bar("B", "x", seed -> seed)
                    .logY();
        });

        for (Figure figure : result.plan().figures()) {
            String svg = Plots.svg(result, figure);
            assertThat(svg).doesNotContain("NaN", "Infinity");
            DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
        }
    }
}
