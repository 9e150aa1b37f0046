package dev.freshet.capture.session;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Knows the commonest statement at a glance, without lexing it: a lone SELECT that has no bracket, no comment and
 * none of the words that {@link SideEffects} looks for. It errs towards not knowing.
 */
final class PlainReads {
    private static final String SELECT = "select ";
    private static final List<String> TELLING_WORDS = List.of("into", "create", "update", "delete");

    private PlainReads() {}

    /** What lexing would make of this text, or null if it has to be lexed. */
    static Command.@Nullable Plain of(String text) {
        if (!hasAt(text, 0, SELECT)) {
            return null;
        }
        int end = text.endsWith(";") ? text.length() - 1 : text.length();
        int word = SELECT.length();
        for (int at = word; at <= end; at++) {
            char c = at < end ? text.charAt(at) : ' ';
            if (isLetter(c)) {
                continue;
            }
            boolean comment = (c == '-' || c == '*') && text.charAt(at - 1) == (c == '-' ? '-' : '/');
            if (c == '(' || c == ';' || comment || isTelling(text, word, at - word)) {
                return null;
            }
            word = at + 1;
        }
        return new Command.Plain(text.substring(0, end), false, Set.of(), List.of(), null, List.of());
    }

    private static boolean isTelling(String text, int from, int length) {
        if (length == 4 || length == 6) {
            for (String telling : TELLING_WORDS) {
                if (telling.length() == length && hasAt(text, from, telling)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Only ASCII letters fold, as in PostgreSQL. */
    private static boolean hasAt(String text, int from, String lowerCase) {
        for (int i = 0; i < lowerCase.length(); i++) {
            if (from + i >= text.length() || Ascii.toLowerCase(text.charAt(from + i)) != lowerCase.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isLetter(char c) {
        return Ascii.isLowerCase(c) || Ascii.isUpperCase(c);
    }
}
