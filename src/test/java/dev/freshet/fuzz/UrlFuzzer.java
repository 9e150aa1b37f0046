package dev.freshet.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.freshet.url.PageUrl;

/** Every URL comes back from its type B form. */
public final class UrlFuzzer {
    private UrlFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        PageUrl page = PageUrl.ofTarget("/" + data.consumeRemainingAsString());
        assertThat(PageUrl.ofTarget(page.typeB())).isEqualTo(page);
    }
}
