package dev.freshet.lexer;

import dev.freshet.lexer.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Cuts a text into statements where PostgreSQL would: not inside a rule's brackets or {@code BEGIN ATOMIC}. */
public final class Splitter {
    /**
     * One statement.
     *
     * @param sql its text with its comments, without the semicolon
     * @param start where that text starts in the whole, from which the tokens' offsets count too
     * @param tokens never empty, and without the comments
     */
    public record Statement(String sql, int start, List<Token> tokens) {}

    private Splitter() {}

    /** The statements of a text, leaving out empty ones. */
    public static List<Statement> split(String sql, boolean standardStrings) {
        return split(sql, standardStrings, comment -> {});
    }

    /** The same, handing every comment of the text to {@code comments}. */
    public static List<Statement> split(String sql, boolean standardStrings, Consumer<String> comments) {
        List<Statement> statements = new ArrayList<>(1);
        List<Token> tokens = new ArrayList<>();
        Lexer lexer = new Lexer(sql, standardStrings);
        int start = 0;
        int brackets = 0;
        boolean inBody = false;
        for (Token token = lexer.next(); token != null; token = lexer.next()) {
            if (token.kind() == Kind.COMMENT) {
                comments.accept(token.value());
            } else if (brackets == 0 && !inBody && token.is(";")) {
                if (!tokens.isEmpty()) {
                    statements.add(new Statement(sql.substring(start, token.start()), start, tokens));
                    tokens = new ArrayList<>();
                }
                start = token.end();
            } else {
                if (token.is("(")) {
                    brackets++;
                } else if (token.is(")")) {
                    brackets = Math.max(0, brackets - 1);
                } else if (brackets == 0) {
                    inBody = inBody ? !closesBody(tokens, token) : opensBody(tokens, token);
                }
                tokens.add(token);
            }
        }
        if (!tokens.isEmpty()) {
            statements.add(new Statement(sql.substring(start), start, tokens));
        }
        return statements;
    }

    private static boolean opensBody(List<Token> before, Token token) {
        if (!token.is("atomic") || before.size() < 4 || !before.get(0).is("create")) {
            return false;
        }
        Token object = before.get(before.get(1).is("or") ? 3 : 1);
        return before.get(before.size() - 1).is("begin") && (object.is("function") || object.is("procedure"));
    }

    /** Each statement of a body ends in a semicolon, which tells the body's END from a CASE's. */
    private static boolean closesBody(List<Token> before, Token token) {
        Token last = before.get(before.size() - 1);
        return token.is("end")
                && (last.is(";")
                        || (last.is("atomic") && before.get(before.size() - 2).is("begin")));
    }
}
