package dev.freshet.sim.advice;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Bytes;
import dev.freshet.sim.Dice;
import dev.freshet.url.PageUrl;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VisitsTest {
    private static final String LINE = "10.0.0.1 - - [10/Sep/2024:13:55:36 +0000] \"GET /a?b=1 HTTP/1.1\" 200 512";

    private final Visits visits = new Visits();

    private List<String> read(byte[] log) throws IOException {
        visits.read("log", new ByteArrayInputStream(log));
        return visits.summary();
    }

    private List<View> views() {
        return visits.sample().busiest(86_400, 1_000, 1_000);
    }

    private static byte[] gzip(String text) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(UTF_8));
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                LINE,
                "\uFEFF" + LINE + "\r\n\r\n",
                LINE + " \"-\" \"Mozilla \\\"5\\\" \\\\\" \"203.0.113.9\" rt=0.1",
                LINE + " \"http://cut.example/of",
                "2001:db8::1 - Jo Doe [10/Sep/2024:06:55:36 -0700] \"GET /a?b=1 HTTP/2.0\" 200 512",
                "shop.example:443 [::1] - - [10/Sep/2024:19:25:36 +0530] \"GET https://shop.example/a?b=1 HTTP/1.1\" 200 512",
                "Sep 10 13:55:36 web nginx[7]: 10.0.0.1 - - [2024-09-10T15:55:36+02:00] \"GET /a!b=1.html\" 200 512",
                "10.0.0.1\t-\t-\t[10/SEP/2024:13:55:36.250]\t\"GET /a?b=1 HTTP/1.0\"\t200\t512"
            })
    void theseAllSayTheSame(String log) throws IOException {
        assertThat(read(log.getBytes(UTF_8)))
                .containsExactly("Read 1 lines: 1 page views, 0 other requests, 0 unreadable.");
        View view = views().get(0);
        assertThat(view)
                .isEqualTo(new View(
                        Instant.parse("2024-09-10T13:55:36Z").getEpochSecond(),
                        view.visitor(),
                        new PageUrl("/a?b=1").eurl().bits(),
                        512));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"POST /a HTTP/1.1\" 200 1",
                "\"GET /a HTTP/1.1\" 404 -",
                "\"GET /a.CSS?v=2 HTTP/1.1\" 200 1",
                "\"GET /a HTTP/1.1\" 200 99999999999",
                "\"GET /a HTTP/1.1\" 200 1 \"-\" \"Examplebot/2.1\"",
                "\"-\" 408 -",
                "\"\" 400 0",
                "\"\\x16\\x03\\x01\" 400 157"
            })
    void theseAreRequestsButNotPageViews(String rest) throws IOException {
        assertThat(read(("h - - [10/Sep/2024:13:55:36 +0000] " + rest).getBytes(UTF_8)))
                .containsExactly("Read 1 lines: 0 page views, 1 other requests, 0 unreadable.");
        assertThatThrownBy(visits::sample).hasMessageStartingWith("The log has no page views");
    }

    @Test
    void quotesOddBytesAndMissingSizesAreRead() throws IOException {
        String log = String.join(
                "\n",
                LINE.replace("b=1", "\\\" 404 1 x"),
                LINE.replace("b=1", "\"raw\""),
                LINE.replace("b=1", "\u00ff\u00c0"),
                LINE.replace("200 512", "304 -"));

        assertThat(read(log.getBytes(ISO_8859_1)))
                .containsExactly("Read 4 lines: 4 page views, 0 other requests, 0 unreadable.");
        assertThat(visits.meanBytes()).isEqualTo(512);
    }

    @Test
    void visitorsDifferByHostAddressAndAgentButNotByPortOrUser() throws IOException {
        read(String.join(
                        "\n",
                        LINE,
                        LINE.replace(".1 - -", ".1:5123 - jo"),
                        "other.example " + LINE,
                        LINE.replace("0.1", "0.2"),
                        LINE + " \"-\" \"Firefox\"",
                        LINE + " \"-\" \"Firefox\" \"10.9.9.9\"",
                        LINE + " \"-\" \"Firefox\" \"0.003\"")
                .getBytes(UTF_8));

        assertThat(views().stream().map(View::visitor).distinct()).hasSize(5);
    }

    @Test
    void badLinesAreCountedAndTheFirstShownHarmlessly() throws IOException {
        String log = String.join(
                "\n",
                "\u001b[2J\u202e\u0000x",
                "",
                LINE.replace("10/Sep", "31/Sep"),
                "x".repeat(1_000_000),
                LINE,
                LINE.replace(" 512", ""),
                "a",
                "b",
                "c");

        assertThat(read(log.getBytes(UTF_8)))
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo("Read 8 lines: 1 page views, 0 other requests, 7 unreadable."),
                        line -> assertThat(line)
                                .isEqualTo(
                                        "  log, line 1 (no [time] before a quoted request): \\x1b[2J\\u{202e}\\x00x"),
                        line -> assertThat(line).contains("line 3 (no such time)"),
                        line -> assertThat(line)
                                .contains("line 4 (over 65,536 characters)")
                                .hasSizeLessThan(200),
                        line -> assertThat(line).contains("line 6 (no status and size"),
                        line -> assertThat(line).contains("line 7"),
                        line -> assertThat(line).isEqualTo("  and 2 more"));
    }

    @Test
    void everyMemberOfAGzipStreamIsReadThoughAPipePauses() throws IOException {
        InputStream pipe = new SequenceInputStream(
                new ByteArrayInputStream(gzip(LINE + "\n")), new ByteArrayInputStream(gzip(LINE)));
        visits.read("pipe", pipe);
        read(LINE.getBytes(StandardCharsets.UTF_16));

        assertThat(views()).hasSize(3);
    }

    @Test
    void aTruncatedGzipIsReadUpToTheBreak() throws IOException {
        byte[] whole = gzip(IntStream.range(0, 1_000)
                .mapToObj(i -> LINE.replace("b=1", "b=" + i) + "\n")
                .collect(Collectors.joining()));

        assertThat(read(Arrays.copyOf(whole, whole.length / 2)))
                .last()
                .asString()
                .contains("truncated or damaged");
        assertThat(views()).hasSizeBetween(400, 600);
        assertThat(read(Arrays.copyOf(whole, 4)))
                .filteredOn(line -> line.contains("truncated"))
                .hasSize(2);
    }

    @Test
    void aLogOfNoUseSaysWhy() throws IOException {
        read(new byte[0]);
        assertThatThrownBy(visits::sample).hasMessageStartingWith("The log is empty");
        read("{\"json\": true}".getBytes(UTF_8));
        assertThatThrownBy(visits::sample).hasMessageStartingWith("No line could be read");
        assertThatThrownBy(() -> read(Bytes.concat("BZh9".getBytes(UTF_8), new byte[9])))
                .hasMessageContaining("bzip2");
    }

    @Test
    void theSampleIsBoundedAndKeepsVisitorsWhole() {
        Sample sample = new Sample();
        for (int i = 0; i < 900_000; i++) {
            sample.add(new View(900_000 - i, new Dice(i % 300_000).nextLong(), new Dice(-(i % 50_000)).nextLong(), 1));
        }

        assertThat(sample.size()).isBetween(Sample.MAX_VIEWS - 3, Sample.MAX_VIEWS);
        assertThat(sample.pages()).isCloseTo(50_000, withinPercentage(4));
        assertThat(sample.busiest(1_000_000, 4_000, 100))
                .hasSize(300)
                .isSortedAccordingTo(Comparator.comparingLong(View::second));
    }
}
