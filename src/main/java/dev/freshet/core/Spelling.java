package dev.freshet.core;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the word that was probably meant. */
public final class Spelling {
    private static final int MAX_LENGTH = 200;

    private Spelling() {}

    /** The known word with the fewest edits to it. One whose last part is the word, or begins with it, wins. */
    public static String nearest(String word, Collection<String> known) {
        String typed = word.substring(0, Math.min(word.length(), MAX_LENGTH)).toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt((String candidate) -> cost(typed, candidate))
                        .thenComparing(String::length))
                .orElseThrow();
    }

    private static int cost(String typed, String candidate) {
        int whole = edits(typed, candidate);
        int misplaced = 1 + edits(lastPart(typed), lastPart(candidate));
        int shortened = candidate.startsWith(typed) || typed.startsWith(candidate) ? 2 : whole;
        // Doubled, so that a slip in the right section wins a tie.
        return Math.min(2 * Math.min(whole, shortened), 2 * misplaced + 1);
    }

    private static String lastPart(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
