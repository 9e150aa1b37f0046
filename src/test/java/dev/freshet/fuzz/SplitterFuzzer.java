package dev.freshet.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.Routines;
import dev.freshet.capture.session.SessionTracker;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Splitter;
import dev.freshet.lexer.Token;
import java.util.Map;

/** A statement that was cut out reads the same by itself, and the session tracker takes any text. */
public final class SplitterFuzzer {
    private SplitterFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        boolean standard = data.consumeBoolean();
        String sql = data.consumeRemainingAsString();
        for (Splitter.Statement statement : Splitter.split(sql, standard)) {
            assertThat(Splitter.split(statement.sql(), standard)).hasSize(1);
            assertThat(Lexer.tokens(statement.sql(), standard).stream().map(Token::value))
                    .containsExactlyElementsOf(
                            statement.tokens().stream().map(Token::value).toList());
        }
        var tracker = new SessionTracker(
                Sender.opened("u", ""),
                Map.of("standard_conforming_strings", "on"),
                new Routines(() -> null),
                observation -> {},
                () -> 0);
        tracker.query(sql);
        tracker.allCompleted();
        tracker.ready(false);
    }
}
