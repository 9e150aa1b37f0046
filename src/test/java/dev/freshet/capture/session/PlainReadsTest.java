package dev.freshet.capture.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Splitter;
import dev.freshet.lexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PlainReadsTest {
    private static final List<String> PARTS = List.of(
            " ",
            " ",
            " ",
            "a",
            "created_on",
            "INTO",
            "into",
            "update",
            "for",
            "Delete",
            "create",
            "temp",
            "from",
            "f",
            "(",
            ")",
            ";",
            "'x'",
            "'a;b'",
            "\"into\"",
            "$1",
            "$$y$$",
            "1",
            "-",
            "--",
            "/",
            "*",
            "/* c */",
            "\n",
            ",",
            ".",
            "é",
            "set_config",
            "pg_settings");

    @Test
    void whatItKnowsIsWhatLexingFinds() {
        Random random = new Random(1);
        int known = 0;
        for (int i = 0; i < 50_000; i++) {
            String sql = random.ints(random.nextInt(7), 0, PARTS.size())
                    .mapToObj(PARTS::get)
                    .collect(Collectors.joining("", random.nextBoolean() ? "SELECT " : "select ", ""));
            Command glance = PlainReads.of(sql);
            // An open dollar quote swallows the semicolon, and the server refuses the statement anyway.
            if (glance != null
                    && Lexer.tokens(sql, true).stream().noneMatch(token -> token.kind() == Token.Kind.INVALID)) {
                known++;
                List<String> comments = new ArrayList<>();
                assertThat(Splitter.split(sql, true, comments::add).stream().map(Commands::of))
                        .as(sql)
                        .containsExactly(glance);
                assertThat(comments).isEmpty();
            }
        }
        assertThat(known).isGreaterThan(10_000);
    }

    @Test
    void knowsAnOrmsLookUp() {
        assertThat(PlainReads.of("SELECT \"users\".* FROM \"users\" WHERE \"users\".\"created_on\" = $1 LIMIT $2"))
                .isNotNull();
    }
}
