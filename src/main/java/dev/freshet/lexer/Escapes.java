package dev.freshet.lexer;

import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Decodes the escapes in strings and names. Null stands for an escape that PostgreSQL would refuse. */
final class Escapes {
    /** Marks where two parts of a continued string meet, since no escape reaches across. SQL cannot hold it. */
    static final char SEAM = '\0';

    private final String body;
    private final StringBuilder out = new StringBuilder();
    private int at;

    private Escapes(String body) {
        this.body = body;
    }

    /** The body of {@code E'...'}. Escaped bytes are read as UTF-8. */
    static @Nullable String backslashes(String body) {
        Escapes escapes = new Escapes(body);
        return escapes.readBackslashes() ? escapes.result() : null;
    }

    /** The body of {@code U&'...'} or {@code U&"..."}. */
    static @Nullable String unicode(String body, char escape) {
        Escapes escapes = new Escapes(body);
        return escapes.readUnicode(escape) ? escapes.result() : null;
    }

    static int digit(char c, int radix) {
        return c < 0x80 ? Character.digit(c, radix) : -1;
    }

    private boolean readBackslashes() {
        while (at < body.length()) {
            if (atByte()) {
                if (!readBytes()) {
                    return false;
                }
            } else if (!take('\\')) {
                if (!take(SEAM)) {
                    out.append(body.charAt(at++));
                }
            } else if (peek(0) == 'u' || peek(0) == 'U') {
                if (!readCodePoint(body.charAt(at++) == 'u' ? 4 : 8)) {
                    return false;
                }
            } else {
                int control = "bfnrtv".indexOf(peek(0));
                out.append(control < 0 ? peek(0) : "\b\f\n\r\t\013".charAt(control));
                at++;
            }
        }
        return true;
    }

    private boolean readUnicode(char escape) {
        while (at < body.length()) {
            if (!take(escape)) {
                out.append(body.charAt(at++));
            } else if (take(escape)) {
                out.append(escape);
            } else if (!readCodePoint(take('+') ? 6 : 4)) {
                return false;
            }
        }
        return true;
    }

    private boolean atByte() {
        return peek(0) == '\\' && (digit(peek(1), 8) >= 0 || (peek(1) == 'x' && digit(peek(2), 16) >= 0));
    }

    private boolean readBytes() {
        StringBuilder bytes = new StringBuilder();
        while (atByte()) {
            at++;
            bytes.append((char) ((take('x') ? readDigits(16, 2) : readDigits(8, 3)) & 0xff));
        }
        try {
            out.append(
                    StandardCharsets.UTF_8.newDecoder().decode(StandardCharsets.ISO_8859_1.encode(bytes.toString())));
            return true;
        } catch (CharacterCodingException notUtf8) {
            return false;
        }
    }

    private boolean readCodePoint(int digits) {
        int from = at;
        int codePoint = readDigits(16, digits);
        if (at - from < digits || !Character.isValidCodePoint(codePoint)) {
            return false;
        }
        out.appendCodePoint(codePoint);
        return true;
    }

    private int readDigits(int radix, int most) {
        int value = 0;
        for (int i = 0; i < most && digit(peek(0), radix) >= 0; i++) {
            value = value * radix + digit(body.charAt(at++), radix);
        }
        return value;
    }

    private @Nullable String result() {
        boolean valid = out.codePoints().noneMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE);
        return valid ? out.toString() : null;
    }

    private boolean take(char c) {
        boolean found = at < body.length() && body.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }

    private char peek(int ahead) {
        return at + ahead < body.length() ? body.charAt(at + ahead) : '\0';
    }
}
