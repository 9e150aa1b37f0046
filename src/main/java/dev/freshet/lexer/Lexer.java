package dev.freshet.lexer;

import dev.freshet.lexer.Token.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads SQL into PostgreSQL's tokens, in linear time. It never throws: what is malformed is an invalid token. */
public final class Lexer {
    private static final int MAX_NAME_BYTES = 63;
    private static final int MAX_RADIX_DIGITS = 256;
    private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";
    private static final String UNUSUAL_OPERATOR_CHARACTERS = "~!@#%^&|`?";

    private final String sql;
    private final boolean standardStrings;
    private int at;
    private int loneSignsEnd;

    /** @param standardStrings {@code standard_conforming_strings}: when off, a backslash escapes in any string */
    public Lexer(String sql, boolean standardStrings) {
        this.sql = sql;
        this.standardStrings = standardStrings;
    }

    /** Every token but the comments. */
    public static List<Token> tokens(String sql, boolean standardStrings) {
        List<Token> tokens = new ArrayList<>();
        Lexer lexer = new Lexer(sql, standardStrings);
        for (Token token = lexer.next(); token != null; token = lexer.next()) {
            if (token.kind() != Kind.COMMENT) {
                tokens.add(token);
            }
        }
        return tokens;
    }

    /** An unquoted name as PostgreSQL stores it. Only ASCII letters are folded. */
    public static String fold(String name) {
        char[] folded = null;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c >= 'A' && c <= 'Z') {
                folded = folded == null ? name.toCharArray() : folded;
                folded[i] = (char) (c + ('a' - 'A'));
            }
        }
        return truncate(folded == null ? name : new String(folded));
    }

    /** A name cut to the 63 bytes that PostgreSQL keeps. */
    public static String truncate(String name) {
        if (name.length() * 3L <= MAX_NAME_BYTES) {
            return name;
        }
        int bytes = 0;
        for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
            int c = name.codePointAt(i);
            bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
            if (bytes > MAX_NAME_BYTES) {
                return name.substring(0, i);
            }
        }
        return name;
    }

    /** The next token, which may be a comment, or null at the end. */
    public @Nullable Token next() {
        while (isSpace(peek(0))) {
            at++;
        }
        if (at >= sql.length()) {
            return null;
        }
        int start = at;
        char c = peek(0);
        if (isNameStart(c)) {
            return wordOrPrefixedString(start);
        }
        if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
            return number(start);
        }
        if (atComment()) {
            return comment(start);
        }
        return switch (c) {
            case '\'' -> token(Kind.STRING, start, string(!standardStrings));
            case '"' -> name(start, quotedName());
            case '$' -> dollar(start);
            case '(' -> punctuation("(");
            case ')' -> punctuation(")");
            case '[' -> punctuation("[");
            case ']' -> punctuation("]");
            case ',' -> punctuation(",");
            case ';' -> punctuation(";");
            case '.' -> punctuation(peek(1) == '.' ? ".." : ".");
            case ':' -> punctuation(peek(1) == ':' ? "::" : peek(1) == '=' ? ":=" : ":");
            default -> operator(start);
        };
    }

    private Token wordOrPrefixedString(int start) {
        char prefix = (char) (peek(0) | 0x20);
        if (peek(1) == '\'' && "ebxn".indexOf(prefix) >= 0) {
            at++;
            if (prefix == 'n') {
                return token(Kind.WORD, start, "nchar");
            }
            String body = string(prefix == 'e');
            return prefix == 'e' || body == null
                    ? token(Kind.STRING, start, body)
                    : token(Kind.BIT_STRING, start, prefix + body);
        }
        if (prefix == 'u' && peek(1) == '&' && (peek(2) == '\'' || peek(2) == '"')) {
            at += 2;
            boolean isName = peek(0) == '"';
            String body = isName ? quotedName() : string(false);
            String decoded = body == null ? null : Escapes.unicode(body, unicodeEscapeCharacter());
            return isName ? name(start, decoded) : token(Kind.STRING, start, standardStrings ? decoded : null);
        }
        skipWord();
        return token(Kind.WORD, start, fold(sql.substring(start, at)));
    }

    /** Takes a following {@code UESCAPE 'c'}. */
    private char unicodeEscapeCharacter() {
        int before = at;
        skipSpaceAndComments();
        int word = at;
        skipWord();
        if (fold(sql.substring(word, at)).equals("uescape")) {
            skipSpaceAndComments();
            if (peek(0) == '\'' && peek(2) == '\'') {
                at += 3;
                return peek(-2);
            }
        }
        at = before;
        return '\\';
    }

    /** Reads from an opening quote, through the parts that continue it on later lines. */
    private @Nullable String string(boolean backslashes) {
        StringBuilder body = new StringBuilder();
        at++;
        while (at < sql.length()) {
            char c = sql.charAt(at++);
            if (c == '\\' && backslashes && at < sql.length()) {
                body.append(c).append(sql.charAt(at++));
            } else if (c != '\'') {
                body.append(c);
            } else if (peek(0) == '\'') {
                body.append(sql.charAt(at++));
            } else if (!continuesOnNextLine()) {
                return backslashes ? Escapes.backslashes(body.toString()) : body.toString();
            } else if (backslashes) {
                body.append(Escapes.SEAM);
            }
        }
        return null;
    }

    private boolean continuesOnNextLine() {
        int before = at;
        boolean newline = false;
        while (isSpace(peek(0)) || sql.startsWith("--", at)) {
            if (peek(0) == '-') {
                comment(at);
            } else {
                newline |= isNewline(sql.charAt(at++));
            }
        }
        boolean continues = newline && peek(0) == '\'';
        at = continues ? at + 1 : before;
        return continues;
    }

    private @Nullable String quotedName() {
        int from = ++at;
        while (at < sql.length()) {
            if (sql.charAt(at++) == '"') {
                if (peek(0) != '"') {
                    return sql.substring(from, at - 1).replace("\"\"", "\"");
                }
                at++;
            }
        }
        return null;
    }

    private Token name(int start, @Nullable String name) {
        return token(Kind.QUOTED_NAME, start, name == null || name.isEmpty() ? null : truncate(name));
    }

    private Token dollar(int start) {
        at++;
        if (isDigit(peek(0))) {
            while (isDigit(peek(0))) {
                at++;
            }
            return unlessJunkFollows(Kind.PARAMETER, start, sql.substring(start + 1, at));
        }
        while (isNameStart(peek(0)) || isDigit(peek(0))) {
            at++;
        }
        if (peek(0) != '$') {
            return token(Kind.INVALID, start, null);
        }
        int body = ++at;
        int close = sql.indexOf(sql.substring(start, body), body);
        at = close < 0 ? sql.length() : close + (body - start);
        return token(Kind.STRING, start, close < 0 ? null : sql.substring(body, close));
    }

    private Token number(int start) {
        int radix = peek(0) != '0'
                ? 10
                : switch (peek(1)) {
                    case 'x', 'X' -> 16;
                    case 'o', 'O' -> 8;
                    case 'b', 'B' -> 2;
                    default -> 10;
                };
        if (radix != 10) {
            at += 2;
            skipDigits(radix);
            String digits = sql.substring(start + 2, at).replace("_", "");
            boolean fits = !digits.isEmpty() && digits.length() <= MAX_RADIX_DIGITS;
            return unlessJunkFollows(Kind.NUMBER, start, fits ? new BigInteger(digits, radix).toString() : null);
        }
        skipDigits(10);
        if (peek(0) == '.' && peek(1) != '.') {
            at++;
            if (isDigit(peek(0))) {
                skipDigits(10);
            }
        }
        int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
        if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
            at += 1 + sign;
            skipDigits(10);
        }
        return unlessJunkFollows(Kind.NUMBER, start, sql.substring(start, at).replace("_", ""));
    }

    private void skipDigits(int radix) {
        while (Escapes.digit(peek(peek(0) == '_' ? 1 : 0), radix) >= 0) {
            at++;
        }
    }

    /** PostgreSQL 14 reads {@code 1a} as two tokens, and later versions refuse it. */
    private Token unlessJunkFollows(Kind kind, int start, @Nullable String value) {
        return token(kind, start, isNameStart(peek(0)) ? null : value);
    }

    private Token operator(int start) {
        if (start < loneSignsEnd) {
            return token(Kind.OPERATOR, start, sql.substring(start, ++at));
        }
        boolean unusual = false;
        while (OPERATOR_CHARACTERS.indexOf(peek(0)) >= 0 && !atComment()) {
            unusual |= UNUSUAL_OPERATOR_CHARACTERS.indexOf(sql.charAt(at++)) >= 0;
        }
        if (at == start) {
            at++;
            return token(Kind.INVALID, start, null);
        }
        // An operator made only of SQL's own characters cannot end in a sign: a=-1 is a = -1.
        loneSignsEnd = at;
        while (!unusual && at - start > 1 && (peek(-1) == '+' || peek(-1) == '-')) {
            at--;
        }
        String symbol = sql.substring(start, at);
        return token(Kind.OPERATOR, start, symbol.equals("!=") ? "<>" : symbol);
    }

    private Token comment(int start) {
        at += 2;
        if (sql.charAt(start) == '-') {
            while (at < sql.length() && !isNewline(peek(0))) {
                at++;
            }
            return token(Kind.COMMENT, start, sql.substring(start + 2, at));
        }
        int depth = 1;
        while (depth > 0 && at < sql.length()) {
            int step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
            depth += step;
            at += step == 0 ? 1 : 2;
        }
        return token(Kind.COMMENT, start, depth == 0 ? sql.substring(start + 2, at - 2) : null);
    }

    private Token punctuation(String text) {
        at += text.length();
        return token(Kind.PUNCTUATION, at - text.length(), text);
    }

    private Token token(Kind kind, int start, @Nullable String value) {
        return value == null ? new Token(Kind.INVALID, start, at, "") : new Token(kind, start, at, value);
    }

    private void skipWord() {
        for (char c = peek(0); isNameStart(c) || isDigit(c) || c == '$'; c = peek(0)) {
            at++;
        }
    }

    private void skipSpaceAndComments() {
        while (isSpace(peek(0)) || atComment()) {
            if (atComment()) {
                comment(at);
            } else {
                at++;
            }
        }
    }

    private boolean atComment() {
        return (peek(0) == '-' && peek(1) == '-') || (peek(0) == '/' && peek(1) == '*');
    }

    private char peek(int ahead) {
        return at + ahead < sql.length() ? sql.charAt(at + ahead) : '\0';
    }

    private static boolean isNameStart(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isNewline(char c) {
        return c == '\n' || c == '\r';
    }

    private static boolean isSpace(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }
}
