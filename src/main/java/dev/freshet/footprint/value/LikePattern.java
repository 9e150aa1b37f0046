package dev.freshet.footprint.value;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A pattern of LIKE or ILIKE. */
public record LikePattern(String pattern, String escape, boolean ignoreCase) {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;
    private static final long MAX_STEPS = 1_000_000;
    private static final int MAX_PIECES = 16;

    /** Whether the match may have this outcome, under any deterministic collation. */
    boolean mayGive(boolean outcome, String text) {
        boolean ascii =
                CharMatcher.ascii().matchesAllOf(text) && CharMatcher.ascii().matchesAllOf(pattern);
        boolean doubtful = !ascii && needsAscii();
        if (doubtful || escapeFolds() || (long) text.length() * pattern.length() > MAX_STEPS) {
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

    /** Some pieces of text that every match holds, the longest first. None if every match is in doubt. */
    List<String> pieces(int maxLength) {
        if (escapeFolds() || (needsAscii() && !CharMatcher.ascii().matchesAllOf(pattern))) {
            return List.of();
        }
        List<String> pieces = new ArrayList<>();
        int[] compiled = compile(pattern);
        int start = 0;
        for (int end = 0; end <= compiled.length; end++) {
            if (end == compiled.length || compiled[end] < 0) {
                String run = new String(compiled, start, end - start);
                // From the end, where the patterns of one statement most often differ.
                for (int last = run.length(); last > 0; last -= maxLength) {
                    int first = Math.max(0, last - maxLength);
                    pieces.add(run.substring(first, Math.min(run.length(), first + maxLength)));
                }
                start = end + 1;
            }
        }
        pieces.sort(Comparator.comparingInt(String::length).reversed());
        return pieces.subList(0, Math.min(pieces.size(), MAX_PIECES));
    }

    /** Case outside ASCII follows a language, and what _ takes of it follows the server's encoding. */
    boolean needsAscii() {
        return ignoreCase || pattern.contains("_");
    }

    private boolean escapeFolds() {
        return ignoreCase && escape.chars().anyMatch(Character::isLetter);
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
