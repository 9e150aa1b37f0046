package dev.freshet.cli;

import static dev.freshet.cli.MainTest.freshet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cli.MainTest.Outcome;
import dev.freshet.sim.papers.Papers;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SimulateCommandTest {
    @TempDir
    Path directory;

    static Stream<String> papers() {
        return Papers.all().stream().map(experiment -> experiment.paper().number());
    }

    /** The files of a short run, by name. */
    private Map<String, String> simulate(String... arguments) throws IOException {
        Path out = Files.createTempDirectory(directory, "run");
        Outcome outcome =
                freshet(Stream.concat(Stream.of("simulate", "--short", "--out", out.toString()), Stream.of(arguments))
                        .toArray(String[]::new));
        assertThat(outcome.code()).as(outcome.err()).isZero();
        assertThat(outcome.err()).containsPattern("(\\d+) of \\1 runs");
        Map<String, String> files = new TreeMap<>();
        for (String name : out.toFile().list()) {
            files.put(name, Files.readString(out.resolve(name)));
        }
        return files;
    }

    @ParameterizedTest
    @MethodSource("papers")
    void aShortRunGivesTheSameBytesInAnyLocaleOnAnyNumberOfThreads(String paper) throws IOException {
        Map<String, String> files = simulate(paper, "--threads", "1");
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            assertThat(simulate(paper, "--threads", "3")).isEqualTo(files);
        } finally {
            Locale.setDefault(usual);
        }

        assertThat(files.get("claims.csv")).startsWith("paper,claim,published,measured,holds\n");
        assertThat(CSVFormat.RFC4180.parse(new StringReader(files.get("claims.csv"))).stream()
                        .skip(1))
                .isNotEmpty()
                .allMatch(row -> row.size() == 5
                        && row.get(0).equals(paper)
                        && row.get(4).matches("yes|no"));
        assertThat(files.keySet().stream().filter(name -> name.endsWith(".svg")))
                .isNotEmpty()
                .allSatisfy(plot -> {
                    assertThat(files).containsKey(plot.replace(".svg", ".csv"));
                    assertThat(files.get("index.html")).contains(files.get(plot));
                });
    }

    @Test
    void theSeedAndTheParametersHaveTheirEffect() throws IOException {
        Map<String, String> files = simulate("003", "--seeds", "1", "--clients", "30", "--003.clients", "40");

        assertThat(files.get("003-energy.csv")).contains("TS,40,").doesNotContain("TS,30,");
        assertThat(files.get("index.html")).contains("not the paper's parameters: clients = 40");
        assertThat(simulate("003", "--seeds", "1", "--seed", "2").get("claims.csv"))
                .isNotEqualTo(files.get("claims.csv"));
    }

    @Test
    void theHelpListsEveryParameter() {
        String help = freshet("simulate", "--help").out();

        assertThat(Papers.all())
                .allSatisfy(experiment -> experiment
                        .parameters()
                        .forEach(parameter -> assertThat(help)
                                .contains("--" + experiment.paper().number() + "." + parameter.name() + " ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --short                                  | 1 | Say what to simulate
            005                                      | 1 | There is no paper 005; name one of
            003 --clents 5                           | 2 | the nearest is --clients.
            003 --003.windw 5                        | 2 | the nearest is --003.window.
            003 --003.clients 0                      | 1 | Set --003.clients to a whole number from 1 to 10000.
            003 --clients 2.5                        | 1 | Set --clients (here --003.clients) to a whole number from 1 to 10000.
            003 --003.hot-share NaN                  | 1 | to a number from 0 to 1.
            003 --003.update-rate -1                 | 1 | to a number from 0.001 to 1000.
            003 --seeds 0                            | 1 | Set --seeds to a whole number from 1 to 1000.
            003 --seed x                             | 1 | Set --seed to a whole number from
            003 --phone-pages 3                      | 1 | --phone-pages is not a parameter of paper 003
            003 --duration 5                         | 1 | Set --003.duration to at least --003.interval
            003 --duration 1e7 --query-rate 100      | 1 | hours of one core, and the limit is 6
            003 --clients 10000 --cache-size 100000 --seeds 1 | 1 | MB are to be had
            003 --short --docs docs                  | 1 | --docs needs a full run
            003 --out pom.xml                        | 1 | pom.xml cannot be written (it is a file)
            --access-log pom.xml                     | 1 | --access-log needs --update-rate
            --access-log missing --update-rate 1     | 1 | There is no file missing
            --access-log src --update-rate 1         | 1 | src cannot be read
            --access-log pom.xml --update-rate 1     | 1 | No line could be read
            --all --access-log pom.xml               | 1 | --access-log goes with no paper
            """)
    void aMistakeIsRefusedInOneSentence(String arguments, int code, String sentence) {
        Outcome outcome = freshet(("simulate " + arguments).split(" +"));

        assertThat(outcome.err()).contains(sentence).hasLineCount(1);
        assertThat(outcome.code()).isEqualTo(code);
    }

    @Test
    void theAdviceCanBePastedAsItIs() throws IOException {
        Path log = Files.writeString(directory.resolve("access.log"), """
                ::1 - - [10/Oct/2024:13:55:36 +0000] "GET / HTTP/1.1" 200 5000
                nonsense
                ::1 - - [10/Oct/2024:13:56:36 +0000] "GET / HTTP/1.1" 304 -
                """);
        String[] arguments = {
            "simulate",
            "--access-log",
            log.toString(),
            "--update-rate",
            "2",
            "--config",
            directory.resolve("site.yaml").toString()
        };
        Files.writeString(directory.resolve("site.yaml"), "freshet.reports.window: 7\n");

        Outcome first = freshet(arguments);
        String advice = first.out();
        Files.writeString(directory.resolve("site.yaml"), advice.substring(advice.indexOf("freshet:")));

        assertThat(advice)
                .contains("1 unreadable", "line 2", "nonsense", "by 1 visitor over", "bytes for a phone")
                .containsPattern("Present +20s +7 +5 ");
        assertThat(first.err()).contains("Trying windows for L = 5s");
        assertThat(freshet(arguments).out()).containsPattern("Advised (.*)\\RPresent \\1\\R");
    }
}
