package dev.freshet.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import dev.freshet.core.Headers;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutlineTest {
    final Outline outline = new Outline(
            404,
            3,
            Hashing.sha256().hashInt(1),
            Headers.NONE
                    .plus("Link", "<a>")
                    .plus("Link", "<b: c>")
                    .plus("X-Empty", "")
                    .plus("X-Name", "Zo\u00eb\u0085"));

    @Test
    void keepsItsHeadersAsTheyWere() {
        assertThat(Outline.decode(outline.encode())).contains(outline);
    }

    @Test
    void anythingElseIsNoOutline() {
        String good = new String(outline.encode(), StandardCharsets.UTF_8);
        for (String bad : List.of(
                "",
                "<html>",
                good.replace("404 3", "404 -3"),
                good.replace("404", "101"),
                good + "\nno colon",
                good + "\nA: b\rc")) {
            assertThat(Outline.decode(bad.getBytes(StandardCharsets.UTF_8)))
                    .as(bad)
                    .isEmpty();
        }
    }
}
