package dev.freshet.http;

import java.util.List;
import java.util.function.IntPredicate;

/** Patterns in which {@code *} stands for any text. Matching takes at most the pattern's length times the text's. */
public record Globs(List<String> patterns) {
    boolean isEmpty() {
        return patterns.isEmpty();
    }

    public boolean match(String text) {
        for (String pattern : patterns) {
            if (matches(pattern, text)) {
                return true;
            }
        }
        return false;
    }

    /** As {@link #match}, but {@code *} stays within a segment, and a {@code **} segment stands for none or many. */
    boolean matchPath(String path) {
        if (patterns.isEmpty()) {
            return false;
        }
        String[] segments = path.split("/", -1);
        for (String pattern : patterns) {
            String[] wanted = pattern.split("/", -1);
            if (matches(
                    wanted.length,
                    segments.length,
                    p -> wanted[p].equals("**"),
                    (p, t) -> matches(wanted[p], segments[t]))) {
                return true;
            }
        }
        return false;
    }

    private static boolean matches(String pattern, String text) {
        return matches(
                pattern.length(),
                text.length(),
                p -> pattern.charAt(p) == '*',
                (p, t) -> pattern.charAt(p) == text.charAt(t));
    }

    private interface Fit {
        boolean at(int inPattern, int inText);
    }

    /** On a mismatch only the latest wildcard needs to take more, so there is no deeper backtracking. */
    private static boolean matches(int patternLength, int textLength, IntPredicate isWildcard, Fit fits) {
        int p = 0;
        int t = 0;
        int afterWildcard = -1;
        int taken = 0;
        while (t < textLength) {
            if (p < patternLength && isWildcard.test(p)) {
                afterWildcard = ++p;
                taken = t;
            } else if (p < patternLength && fits.at(p, t)) {
                p++;
                t++;
            } else if (afterWildcard >= 0) {
                p = afterWildcard;
                t = ++taken;
            } else {
                return false;
            }
        }
        while (p < patternLength && isWildcard.test(p)) {
            p++;
        }
        return p == patternLength;
    }
}
