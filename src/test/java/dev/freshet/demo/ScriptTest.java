package dev.freshet.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScriptTest {
    private final Script script = new Script(7);

    @Test
    void theProductToTryAndItsNeighbourAreLeftAlone() {
        assertThat(Stream.generate(script::read).limit(20_000).distinct())
                .contains("/", "/product/41", "/product/44", "/category/oolong", "/search?q=mint")
                .doesNotContain("/product/42", "/product/43");
        assertThat(Stream.generate(script::edit)
                        .limit(20_000)
                        .map(sql -> sql.replaceFirst(".* where id = ", ""))
                        .distinct())
                .contains("41", "44")
                .doesNotContain("42", "43");
    }

    @Test
    void theFirstProductIsReadAboutTenTimesAsOftenAsTheTenth() {
        var reads = Stream.generate(script::read)
                .limit(50_000)
                .collect(Collectors.groupingBy(path -> path, Collectors.counting()));

        assertThat((double) reads.get("/product/1") / reads.get("/product/10")).isBetween(8.5, 11.5);
    }
}
