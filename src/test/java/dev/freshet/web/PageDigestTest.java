package dev.freshet.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.attribution.Likeness;
import dev.freshet.core.Headers;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageDigestTest {
    private static Likeness.Digest of(String html, long second) {
        return PageDigest.of(
                200,
                Headers.NONE.plus("Content-Type", "text/html"),
                html.getBytes(UTF_8),
                Instant.ofEpochSecond(second));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <meta content="Zk3+9aQ/77xYwP0lmn12==">   | <meta content="b8Tt/1Lq+0aaHH92kdPz==">
            <form name="form-0a1b2c3d">               | <form name="form-99fe10aa">
            <script>a={"id":"0a1b2c3d4e5f"}</script>  | <script>a={"id":"ffe0a9b81234"}</script>
            <script>a={"responseTime":91}</script>    | <script>a={"responseTime":104}</script>
            <p>Made in 31ms</p><!-- one -->           | <p>Made in 104ms</p><!-- two -->
            <a title="1 May 12:00">1 minute</a> ago   | <a title="1 May 12:00">2 minutes</a> ago
            <img src="https://0.avatars.test/a">      | <img src="https://2.avatars.test/a">
            """)
    void oneTimeTokensAreLeftOut(String one, String other) {
        assertThat(of(one, 0)).isEqualTo(of(other, 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <p>0a1b2c3d4e5f0a1b2c3d</p>               | <p>ffe0a9b81234ffe0a9b8</p>
            <img src="/0a1b2c3d4e5f0a1b2c3d.png">     | <img src="/ffe0a9b81234ffe0a9b8.png">
            <input value="12">                        | <input value="13">
            <script>a={"id":12}</script>              | <script>a={"id":13}</script>
            <a title="Tea">Green</a>                  | <a title="Tea">Black</a>
            """)
    void whatAVisitorSeesIsNot(String one, String other) {
        assertThat(of(one, 0).timeless()).isNotEqualTo(of(other, 0).timeless());
    }

    @Test
    void aTimeOfDayCountsOnlyWhereItIsAskedFor() {
        assertThat(of("at 12:00:01", 0).timeless())
                .isEqualTo(of("at 12:00:02", 0).timeless());
        assertThat(of("at 12:00:01", 0).withTimes())
                .isNotEqualTo(of("at 12:00:02", 0).withTimes());
    }

    @Test
    void brokenMarkupIsHashedToItsEnd() {
        List<String> parts = List.of(
                "<",
                ">",
                "<!--",
                "-->",
                "<script",
                "</script",
                "=",
                "\"",
                "'",
                " ",
                "12:00",
                "1.25",
                "a",
                "datetime",
                "0a1b2c3d");
        Random random = new Random(1);
        for (int page = 0; page < 20_000; page++) {
            String html = random.ints(10, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());
            assertThat(of(html + "-->\"'></script><p>tea", 0)).isNotEqualTo(of(html + "-->\"'></script><p>cup", 0));
            assertThat(of(html, 0)).isEqualTo(of(html, 1));
        }
    }

    @Test
    void noPageIsTheSameInAnotherQuarterOfAnHour() {
        assertThat(of("tea", 899).timeless()).isNotEqualTo(of("tea", 900).timeless());
    }
}
