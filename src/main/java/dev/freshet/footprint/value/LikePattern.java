package dev.freshet.footprint.value;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A pattern of LIKE or ILIKE. */
public record LikePattern(String pattern, String escape, boolean ignoreCase) {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;
    private static final long MAX_STEPS = 1_000_000;

    /** Whether the match may have this outcome, under any deterministic collation. */
    boolean mayGive(boolean outcome, String text) {
        boolean ascii =
                CharMatcher.ascii().matchesAllOf(text) && CharMatcher.ascii().matchesAllOf(pattern);
        // Case outside ASCII follows a language, and what _ takes of it follows the server's encoding.
        boolean doubtful = !ascii && (ignoreCase || pattern.contains("_"));
        boolean escapeFolds = ignoreCase && escape.chars().anyMatch(Character::isLetter);
        if (doubtful || escapeFolds || (long) text.length() * pattern.length() > MAX_STEPS) {
            return true;
        }
        // In Turkish, I is not the capital of i: ILIKE is sure to match only where LIKE does.
        return (ignoreCase && outcome)
                ? matches(Ascii.toLowerCase(text), Ascii.toLowerCase(pattern))
                : matches(text, pattern) == outcome;
    }

    /** The text that every match starts with. */
    String prefix() {
        int[] fixed = IntStream.of(compile(ignoreCase ? "" : pattern))
                .takeWhile(c -> c >= 0)
                .toArray();
        return new String(fixed, 0, fixed.length);
    }

    private boolean matches(String text, String source) {
        int[] wanted = compile(source);
        int[] given = text.codePoints().toArray();
        int next = 0;
        int lastRun = -1;
        int resume = 0;
        int at = 0;
        while (at < given.length) {
            if (next < wanted.length && wanted[next] == ANY_RUN) {
                lastRun = next++;
                resume = at;
            } else if (next < wanted.length && (wanted[next] == ANY_ONE || wanted[next] == given[at])) {
                next++;
                at++;
            } else if (lastRun < 0) {
                return false;
            } else {
                next = lastRun + 1;
                at = ++resume;
            }
        }
        return Arrays.stream(wanted, next, wanted.length).allMatch(c -> c == ANY_RUN);
    }

    private int[] compile(String source) {
        IntStream.Builder compiled = IntStream.builder();
        boolean escaped = false;
        for (int c : source.codePoints().toArray()) {
            if (!escaped && !escape.isEmpty() && c == escape.codePointAt(0)) {
                escaped = true;
            } else {
                compiled.add(escaped ? c : c == '%' ? ANY_RUN : c == '_' ? ANY_ONE : c);
                escaped = false;
            }
        }
        return compiled.build().toArray();
    }
}
