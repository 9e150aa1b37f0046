package dev.freshet.footprint;

import dev.freshet.lexer.Token;
import dev.freshet.row.QualifiedName;
import java.util.List;
import java.util.Set;

/** A statement's text without its literals and comments. */
final class Shapes {
    private static final Set<String> NO_SPACE_BEFORE = Set.of(",", ")", "]", ".", "::", "[", ";");
    private static final Set<String> NO_SPACE_AFTER = Set.of("(", "[", ".", "::");

    private Shapes() {}

    /** Equal only for statements whose tokens differ in nothing but the values of their literals. */
    static String key(List<Token> tokens) {
        StringBuilder key = new StringBuilder(tokens.size() * 8);
        for (Token token : tokens) {
            key.append(token.kind() == Token.Kind.WORD ? "" : token.kind().name())
                    .append(isLiteral(token) ? "" : token.value())
                    .append('\0');
        }
        return key.toString();
    }

    /** For people, with {@code ?} for each literal. */
    static String text(List<Token> tokens) {
        StringBuilder text = new StringBuilder();
        boolean glued = true;
        for (Token token : tokens) {
            boolean punctuation = token.kind() == Token.Kind.PUNCTUATION;
            text.append(glued || (punctuation && NO_SPACE_BEFORE.contains(token.value())) ? "" : " ");
            text.append(
                    switch (token.kind()) {
                        case QUOTED_NAME -> QualifiedName.quote(token.value());
                        case PARAMETER -> "$" + token.value();
                        default -> isLiteral(token) ? "?" : token.value();
                    });
            glued = punctuation && NO_SPACE_AFTER.contains(token.value());
        }
        return text.toString();
    }

    private static boolean isLiteral(Token token) {
        return token.kind() == Token.Kind.STRING
                || token.kind() == Token.Kind.NUMBER
                || token.kind() == Token.Kind.BIT_STRING;
    }
}
