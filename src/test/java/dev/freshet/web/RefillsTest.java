package dev.freshet.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import dev.freshet.testing.Scenario;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RefillsTest {
    @AutoClose
    private static final Scenario freshet =
            new Scenario(Map.of("freshet.rules[0].path", "/**", "freshet.rules[0].bypass-text", "<form"));

    @Test
    void aPageFetchedAheadObeysBypassText() throws IOException {
        assertThat(refill("/plain", "<p>")).isTrue();
        assertThat(refill("/form", "<form>")).isFalse();
    }

    private static boolean refill(String path, String body) throws IOException {
        var name = new Refills.Name(new Resource("http", "shop.test", new PageUrl(path)), Headers.NONE);
        var answer = new Refills.Answer(
                200, Headers.NONE.plus("Cache-Control", "max-age=60"), body.getBytes(StandardCharsets.UTF_8));
        return freshet.bean(FreshetFilter.class).refills().refill(name, (target, headers, maxBytes) -> answer) == null;
    }
}
