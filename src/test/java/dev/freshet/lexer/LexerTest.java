package dev.freshet.lexer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LexerTest {
    static Stream<Arguments> texts() {
        return Stream.of(
                arguments("SeLect \"A\"\"b\", Éa$1", "WORD select|QUOTED_NAME A\"b|PUNCTUATION ,|WORD Éa$1"),
                arguments("a".repeat(62) + "é", "WORD " + "a".repeat(62)),
                arguments("'it''s\\'", "STRING it's\\"),
                arguments("E'it\\'s\\n\\101\\x42\\u00e9\\303\\251\\q'", "STRING it's\nABééq"),
                arguments("E'\\xff' E'\\0'", "INVALID |INVALID "),
                arguments("'a' -- c\n 'b' 'c'", "STRING ab|STRING c"),
                arguments("e'\\x4'\n'1\\''", "STRING \0041'"),
                arguments("U&'\\0041\\+01F600\\\\' u&\"!0042\" UESCAPE '!'", "STRING A😀\\|QUOTED_NAME B"),
                arguments("B'01' x'1F' N'a'", "BIT_STRING b01|BIT_STRING x1F|WORD nchar|STRING a"),
                arguments("$a$ $$;' $a$ $$$$ $12", "STRING  $$;' |STRING |PARAMETER 12"),
                arguments("1.5e-3 .5 1. 1_000 0xFF", "NUMBER 1.5e-3|NUMBER .5|NUMBER 1.|NUMBER 1000|NUMBER 255"),
                arguments("1..2 3x", "NUMBER 1|PUNCTUATION ..|NUMBER 2|INVALID |WORD x"),
                arguments(
                        "=-+ != @- <=/*/* */*/::",
                        "OPERATOR =|OPERATOR -|OPERATOR +|OPERATOR <>|OPERATOR @-|OPERATOR <=|PUNCTUATION ::"),
                arguments("a 'open", "WORD a|INVALID "),
                arguments("a /* /* */", "WORD a|INVALID "));
    }

    @ParameterizedTest
    @MethodSource("texts")
    void readsAsPostgresDoes(String sql, String expected) {
        assertThat(Lexer.tokens(sql, true).stream().map(token -> token.kind() + " " + token.value()))
                .containsExactly(expected.split("\\|"));
    }

    @Test
    void backslashEscapesInPlainStringsWhenStandardStringsAreOff() {
        assertThat(Lexer.tokens("'a\\';b'", false)).containsExactly(new Token(Token.Kind.STRING, 0, 7, "a';b"));
    }

    static Stream<List<String>> scripts() {
        return Stream.of(
                List.of("select ';' /* ; */", " select $$;$$ -- ;"),
                List.of("begin", "select 1 as atomic", "end"),
                List.of("create rule r as on insert to t do (select 1; select 2)", "select 3"),
                List.of(
                        "create or replace function f() returns int begin atomic select case when true then 1 end; select 2; end",
                        "select 3"),
                List.of("create procedure p() begin atomic end", "select 3"));
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void splitsWherePostgresDoes(List<String> statements) {
        assertThat(Splitter.split(String.join(";;", statements), true))
                .extracting(Splitter.Statement::sql)
                .isEqualTo(statements);
    }
}
