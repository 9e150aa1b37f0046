package dev.freshet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cli.MainTest.Outcome;
import dev.freshet.testing.TestDatabase;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PrepareCommandTest {
    @AutoClose
    final TestDatabase db = new TestDatabase();

    String publications() {
        return db.value("select count(*) from pg_publication");
    }

    Outcome prepare(String... flags) {
        Outcome outcome = MainTest.freshet(Stream.concat(Stream.of("prepare", "--database", db.url()), Stream.of(flags))
                .toArray(String[]::new));
        assertThat(outcome.code()).as(outcome.err()).isZero();
        return outcome;
    }

    @Test
    void printsThenAppliesThenUndoes() {
        assertThat(prepare().out()).containsIgnoringCase("create publication");
        assertThat(publications()).isEqualTo("0");
        assertThat(prepare("--apply").out()).contains("is prepared.");
        assertThat(prepare("--undo", "--print").out()).containsIgnoringCase("drop publication");
        assertThat(publications()).isEqualTo("1");
        prepare("--undo");
        assertThat(publications()).isEqualTo("0");
    }

    @Test
    void aDatabaseThatIsNotThereIsOneSentence() {
        Outcome outcome =
                MainTest.freshet("prepare", "--apply", "--database", db.url().replace(db.name(), "absent"));
        assertThat(outcome.code()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains("absent").doesNotContain("Exception");
    }
}
