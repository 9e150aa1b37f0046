package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import org.jspecify.annotations.Nullable;

/** Rough sizes of conditions on a 64-bit heap. A visitor can choose their values, so every one of them counts. */
public final class Weights {
    private static final int NODE = 32;
    private static final int SET_ENTRY = 40;
    private static final int VALUE = 40;

    private Weights() {}

    public static long of(Condition condition) {
        long bytes = NODE;
        if (condition instanceof Condition.Junction junction) {
            for (Condition part : junction.parts()) {
                bytes += of(part);
            }
        } else if (condition instanceof Condition.Among among) {
            for (Anchor.Key key : among.keys()) {
                bytes += SET_ENTRY + ofValue(key);
            }
        } else if (condition instanceof Condition.Within within) {
            bytes += ofValue(within.low()) + ofValue(within.high());
        } else if (condition instanceof Condition.Matching matching) {
            bytes += VALUE + 2L * matching.pattern().pattern().length();
        }
        return bytes;
    }

    private static long ofValue(Anchor.@Nullable Key key) {
        if (key instanceof Value.Characters characters) {
            return VALUE + 2L * characters.text().length();
        }
        return key instanceof Value.Quantity quantity
                ? VALUE + quantity.amount().precision() / 2
                : 0;
    }
}
