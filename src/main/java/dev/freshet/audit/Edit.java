package dev.freshet.audit;

import com.github.difflib.algorithm.Change;
import com.github.difflib.algorithm.myers.MyersDiffWithLinearSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/** One place where two texts differ: the tokens {@code [from, to)} of the first stand for {@code [otherFrom, otherTo)}. */
record Edit(int from, int to, int otherFrom, int otherTo) {
    /** Enough for some thousands of differences, and about a tenth of a second. */
    private static final int MAX_COMPARISONS = 20_000_000;

    /** The places in order. Texts that differ too much to be lined up have one, from the first difference to the last. */
    static List<Edit> between(Text one, Text other) {
        int most = Math.min(one.size(), other.size());
        int start = 0;
        while (start < most && one.get(start).equals(other.get(start))) {
            start++;
        }
        int tail = 0;
        while (tail < most - start && one.get(one.size() - 1 - tail).equals(other.get(other.size() - 1 - tail))) {
            tail++;
        }
        Edit whole = new Edit(start, one.size() - tail, start, other.size() - tail);
        try {
            return joined(
                    start,
                    new MyersDiffWithLinearSpace<>(new Budget())
                            .computeDiff(
                                    one.tokens().subList(start, whole.to),
                                    other.tokens().subList(start, whole.otherTo),
                                    null));
        } catch (Budget.Spent tooDifferent) {
            return List.of(whole);
        }
    }

    boolean keepsLength() {
        return to - from == otherTo - otherFrom;
    }

    /** The library gives a replacement as a deletion beside an insertion. */
    private static List<Edit> joined(int offset, List<Change> changes) {
        List<Edit> edits = new ArrayList<>();
        for (Change change : changes) {
            int from = offset + change.startOriginal;
            int otherFrom = offset + change.startRevised;
            if (!edits.isEmpty() && edits.get(edits.size() - 1).to == from) {
                Edit last = edits.remove(edits.size() - 1);
                from = last.from;
                otherFrom = last.otherFrom;
            }
            edits.add(new Edit(from, offset + change.endOriginal, otherFrom, offset + change.endRevised));
        }
        return edits;
    }

    private static final class Budget implements BiPredicate<String, String> {
        private static final class Spent extends RuntimeException {
            private static final long serialVersionUID = 1L;
        }

        private int left = MAX_COMPARISONS;

        @Override
        public boolean test(String one, String other) {
            if (--left < 0) {
                throw new Spent();
            }
            return one.equals(other);
        }
    }
}
