package dev.freshet.capture.session;

import dev.freshet.lexer.Splitter;
import dev.freshet.lexer.Token;
import dev.freshet.lexer.Token.Kind;
import java.util.ArrayList;
import java.util.List;

/** A reading position in one statement. Past the end there are only invalid tokens. */
final class Tokens {
    private static final Token END = new Token(Kind.INVALID, 0, 0, "");

    private final Splitter.Statement statement;
    private final List<Token> tokens;
    private int at;

    Tokens(Splitter.Statement statement) {
        this(statement, statement.tokens());
    }

    private Tokens(Splitter.Statement statement, List<Token> tokens) {
        this.statement = statement;
        this.tokens = tokens;
    }

    boolean atEnd() {
        return at >= tokens.size();
    }

    Token peek(int ahead) {
        int index = at + ahead;
        return index >= 0 && index < tokens.size() ? tokens.get(index) : END;
    }

    Token next() {
        at++;
        return peek(-1);
    }

    Token last() {
        return peek(tokens.size() - 1 - at);
    }

    /** Moves past these words if they come next. */
    boolean take(String... words) {
        for (int i = 0; i < words.length; i++) {
            if (!peek(i).is(words[i])) {
                return false;
            }
        }
        at += words.length;
        return true;
    }

    /** Moves past the next occurrence of these words, or stays if there is none. */
    boolean seek(String... words) {
        int from = at;
        for (; !atEnd(); at++) {
            if (take(words)) {
                return true;
            }
        }
        at = from;
        return false;
    }

    /** The tokens before the next {@code stop} outside brackets; moves past the stop. */
    Tokens until(String stop) {
        int from = Math.min(at, tokens.size());
        for (int depth = 0; !atEnd() && (depth > 0 || !peek(0).is(stop)); at++) {
            Token token = peek(0);
            depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
        }
        return new Tokens(statement, tokens.subList(from, Math.min(at++, tokens.size())));
    }

    /** What is left, cut at its commas. */
    List<Tokens> items() {
        List<Tokens> items = new ArrayList<>();
        while (!atEnd()) {
            items.add(until(","));
        }
        return items;
    }

    /** What is left, with a position of its own. */
    Tokens rest() {
        return new Tokens(statement, remaining());
    }

    List<Token> remaining() {
        return tokens.subList(Math.min(at, tokens.size()), tokens.size());
    }

    /** The text of what is left. */
    String text() {
        return atEnd()
                ? ""
                : statement.sql().substring(peek(0).start() - statement.start(), last().end() - statement.start());
    }
}
