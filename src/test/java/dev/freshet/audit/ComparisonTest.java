package dev.freshet.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import dev.freshet.web.Rendering;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    /** Each stored page is ten minutes older than the fresh renders, which follow it, split by semicolons. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            the same page        | <p>tea</p>                          | <p>tea</p>
            a token              | <i value="a+b/c=">tea               | <i value="Zx9/==">tea; <i value="q+Q+q">tea
            a token in a link    | <a href="/x?a=1&t=aa">              | <a href="/x?a=1&t=bb">; <a href="/x?a=1&t=cc">
            a slow counter       | up 4 tea                            | up 7 tea; up 7 tea; up 7 tea; up 8 tea
            an optional part     | a <b>x</b> <b>y</b> z               | a z; a <b>x</b> z
            a padded timing      | 100%    5.140   1 -total            | 100%   22.872   1 -total; 100%   13.004   1 -total
            a steady timing      | took 0.040 seconds, or 12 ms        | took 0.002 seconds, or 3 ms
            a timing in JSON     | {"cputime":"0.010","timings":[1,2]} | {"cputime":"0.002","timings":[3]}
            a comment            | tea<!-- host a, pass 1 -->          | tea<!-- host b -->
            minutes ago          | by Ann 2 minutes ago                | by Ann 12 minutes ago
            ago after a link     | <a>less than a minute</a> ago       | <a>about 1 hour</a> ago
            just now             | posted just now.                    | posted 10 minutes ago.
            in German            | vor <a>2 Minuten</a>                | vor <a>etwa 1 Stunde</a>
            a time element       | <time datetime="1">today</time>     | <time datetime="1">yesterday</time>
            a clock of minutes   | as of 14:55, 21 December            | as of 15:05, 21 December
            a clock of seconds   | 2026-12-21T23:55:03Z                | 2026-12-22T00:05:04Z
            a clock over noon    | at 11:55 AM                         | at 12:05 PM
            a clock past one     | at 12:55 PM                         | at 1:05 PM
            the operator's rule  | build-17 tea                        | build-18 tea
            """)
    void raisesNoAlarm(String name, String stored, String renders) {
        assertThat(learned(renders).differences(page(stored, 0))).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a word                | <p>tea</p>                      | <p>coffee</p>; <p>coffee</p>          | tea     | coffee
            a phrase              | <p>green tea</p>                | <p>black coffee</p>                   | green tea | black coffee
            beside a token        | aa 10                           | bb 12; cc 12                          | 10      | 12
            a price in JSON       | {"t":"aa","price":10}           | {"t":"bb","price":12}; {"t":"cc","price":12} | :10 | :12
            an addition           | <ul></ul>x                      | <ul></ul>x<hr>                        | ``      | <hr>
            a removal at a token  | <p>aa sale</p>                  | <p>bb</p>; <p>cc</p>                  | aa sale | bb
            an opening time       | opens 09:00                     | opens 10:00                           | 09:00   | 10:00
            a duration            | steep for 3 minutes             | steep for 5 minutes                   | 3       | 5
            who did it            | Ann 2 minutes ago               | Bob 12 minutes ago                    | Ann     | Bob
            a time's attribute    | <time datetime="1">x</time>     | <time datetime="2">x</time>           | 1       | 2
            """)
    void findsTheChange(String name, String stored, String renders, String was, String is) {
        assertThat(learned(renders).differences(page(stored, 0)))
                .singleElement()
                .satisfies(difference -> {
                    assertThat(difference.stored()).isEqualTo(was);
                    assertThat(difference.fresh()).isEqualTo(is);
                });
    }

    @Test
    void theStatusAndARedirectsTargetCount() {
        Rendering moved = new Rendering(301, Headers.NONE.plus("Location", "/a"), new byte[0], 0);
        Comparison comparison = new Comparison(moved, List.of());

        assertThat(comparison.differences(moved)).isEmpty();
        assertThat(comparison.differences(new Rendering(308, moved.headers(), new byte[0], 0)))
                .hasSize(1);
        assertThat(comparison.differences(new Rendering(301, Headers.NONE.plus("Location", "/b"), new byte[0], 0)))
                .hasSize(1);
    }

    @Test
    void bytesThatAreNoTextAreToldApart() {
        Comparison comparison = new Comparison(new Rendering(200, Headers.NONE, new byte[] {-1}, 0), List.of());

        assertThat(comparison.differences(new Rendering(200, Headers.NONE, new byte[] {-2}, 0)))
                .hasSize(1);
    }

    @Test
    void oneChangeIsFoundAmongAThousandTokens() {
        Random random = new Random(1);
        Function<String, String> page = middle -> IntStream.range(0, 1_000)
                .mapToObj(row -> "<td id=\"" + random.nextLong() + "\">" + (row == 500 ? middle : "row") + "</td>")
                .collect(Collectors.joining());

        assertThat(learned(page.apply("new") + "; " + page.apply("new")).differences(page(page.apply("old"), 0)))
                .extracting(Difference::stored)
                .containsExactly("old");
    }

    @Test
    void pagesTooDifferentToLineUpGiveOneShortDifference() {
        assertThat(learned("a ".repeat(100_000)).differences(page("b,".repeat(100_000), 0)))
                .singleElement()
                .satisfies(difference -> assertThat(difference.stored()).hasSize(501));
    }

    @Test
    void aPageThatIsMostlyNoiseSaysSo() {
        assertThat(learned("a,b,c,d,e,f; g h i j k l").isMostlyNoise()).isTrue();
        assertThat(learned("a b c d e f; a b c d e g").isMostlyNoise()).isFalse();
    }

    private static Comparison learned(String renders) {
        List<Rendering> all = Pattern.compile("; ")
                .splitAsStream(renders)
                .map(text -> page(text, 600))
                .toList();
        Comparison comparison = new Comparison(all.get(0), List.of(Pattern.compile("build-\\d+")));
        all.stream().skip(1).forEach(comparison::learn);
        return comparison;
    }

    private static Rendering page(String html, long second) {
        return new Rendering(
                200,
                Headers.NONE.plus("Content-Type", "text/html"),
                html.getBytes(StandardCharsets.UTF_8),
                TimeUnit.SECONDS.toNanos(second));
    }
}
