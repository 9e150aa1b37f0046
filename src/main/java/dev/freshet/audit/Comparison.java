package dev.freshet.audit;

import dev.freshet.web.Rendering;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tells a wrong page from one that merely differs. It starts from one fresh render, and learns from
 * further ones which places change by themselves. A difference anywhere else counts, unless it is a
 * time of day that has moved on as far as the clock has.
 */
final class Comparison {
    static final int MAX_DIFFERENCES = 20;

    /** Lists in random order share marks and words by chance. Places this close that vary in length are one. */
    private static final int SAME_REGION = 12;

    /** Differences this close are shown as one. */
    private static final int SAME_PHRASE = 2;

    /** A clock without seconds is up to a minute behind, and a render takes time. */
    private static final long CLOCK_SLACK_SECONDS = 70;

    private static final long HALF_DAY_SECONDS = 12 * 3600;
    private static final Pattern TIME = Pattern.compile("(?<!\\d)([012]?\\d):([0-5]\\d)(?::([0-5]\\d))?(?!\\d)");

    private final List<Pattern> ignored;
    private final Text fresh;
    /** Tokens that were not the same in every render. */
    private final BitSet unsteady = new BitSet();
    /** Gaps, each numbered as the token after it, where renders had more or fewer tokens. */
    private final BitSet elastic = new BitSet();

    private int renders = 1;

    Comparison(Rendering first, List<Pattern> ignored) {
        this.ignored = ignored;
        this.fresh = Text.of(first, ignored);
    }

    void learn(Rendering further) {
        renders++;
        Edit previous = null;
        for (Edit edit : Edit.between(fresh, Text.of(further, ignored))) {
            boolean sameRegion = previous != null
                    && edit.from() - previous.to() <= SAME_REGION
                    && !(edit.keepsLength() || previous.keepsLength());
            int from = previous != null && sameRegion ? previous.to() : edit.from();
            unsteady.set(from, edit.to());
            if (!edit.keepsLength()) {
                elastic.set(from, edit.to() + 1);
            }
            previous = edit;
        }
    }

    int renders() {
        return renders;
    }

    int tokens() {
        return fresh.size();
    }

    /** Whether so much changes by itself that finding no difference says little. */
    boolean isMostlyNoise() {
        return unsteady.cardinality() * 2 > fresh.size();
    }

    /** The first {@value #MAX_DIFFERENCES} places where a page differs in earnest; none if it is right. */
    List<Difference> differences(Rendering page) {
        Text text = Text.of(page, ignored);
        List<Edit> real = new ArrayList<>();
        for (Edit edit : Edit.between(fresh, text)) {
            if (isExplained(edit, text)) {
                continue;
            }
            if (!real.isEmpty() && edit.from() - real.get(real.size() - 1).to() <= SAME_PHRASE) {
                Edit last = real.remove(real.size() - 1);
                real.add(new Edit(last.from(), edit.to(), last.otherFrom(), edit.otherTo()));
            } else {
                real.add(edit);
            }
        }
        return real.stream()
                .limit(MAX_DIFFERENCES)
                .map(edit -> Difference.of(edit, fresh, text))
                .toList();
    }

    private boolean isExplained(Edit edit, Text text) {
        if (!edit.keepsLength()) {
            return unsteady.nextClearBit(edit.from()) >= edit.to()
                    && !elastic.get(edit.from(), edit.to() + 1).isEmpty();
        }
        long seconds = TimeUnit.NANOSECONDS.toSeconds(fresh.nanos() - text.nanos());
        return IntStream.range(edit.from(), edit.to())
                .allMatch(at -> unsteady.get(at)
                        || followsTheClock(text.get(edit.otherFrom() + at - edit.from()), fresh.get(at), seconds));
    }

    /** Compares how far the time moved, so that the page's time zone does not matter. */
    private static boolean followsTheClock(String then, String now, long elapsedSeconds) {
        Matcher earlier = TIME.matcher(then);
        Matcher later = TIME.matcher(now);
        if (!earlier.find() || !later.find()) {
            return false;
        }
        long moved = secondOfDay(later) - secondOfDay(earlier);
        long off = Math.floorMod(moved - elapsedSeconds, HALF_DAY_SECONDS);
        return moved != 0 && Math.min(off, HALF_DAY_SECONDS - off) <= CLOCK_SLACK_SECONDS;
    }

    private static long secondOfDay(Matcher time) {
        return 3600L * Integer.parseInt(time.group(1))
                + 60L * Integer.parseInt(time.group(2))
                + (time.group(3) == null ? 0 : Integer.parseInt(time.group(3)));
    }
}
