package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import dev.freshet.row.Cell;
import dev.freshet.row.Row;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a row must meet to matter. There is no NOT: negations are pushed down to the tests, so a test that cannot tell
 * says "may match" and the whole stays safe.
 */
public sealed interface Condition {
    Condition ALWAYS = new Junction(true, List.of());
    Condition NEVER = new Junction(false, List.of());

    boolean mayMatch(Row row);

    /** AND if {@code all}, else OR, simplified. */
    static Condition of(boolean all, List<Condition> parts) {
        return Simplifier.junction(all, parts);
    }

    /** AND if {@code all}, else OR. */
    record Junction(boolean all, List<Condition> parts) implements Condition {
        @Override
        public boolean mayMatch(Row row) {
            for (Condition part : parts) {
                if (part.mayMatch(row) != all) {
                    return !all;
                }
            }
            return all;
        }
    }

    record Nullness(String column, boolean isNull) implements Condition {
        @Override
        public boolean mayMatch(Row row) {
            Cell cell = row.get(column);
            return Cell.UNKNOWN.equals(cell) || Cell.NULL.equals(cell) == isNull;
        }
    }

    /** IN if {@code inside}, else NOT IN. */
    record Among(ColumnAxis axis, Set<Anchor.Key> keys, boolean inside) implements Condition {
        @Override
        public boolean mayMatch(Row row) {
            return axis.mayPass(row, value -> keys.contains(value) == inside);
        }
    }

    /** A range; a null end is open. */
    record Within(
            ColumnAxis axis,
            @Nullable Value low,
            boolean withLow,
            @Nullable Value high,
            boolean withHigh) implements Condition {
        @Override
        public boolean mayMatch(Row row) {
            return axis.mayPass(
                    row,
                    value -> (low == null || value.compareTo(low) >= (withLow ? 0 : 1))
                            && (high == null || high.compareTo(value) >= (withHigh ? 0 : 1)));
        }
    }

    /** LIKE if {@code outcome}, else NOT LIKE. */
    record Matching(ColumnAxis axis, LikePattern pattern, boolean outcome) implements Condition {
        @Override
        public boolean mayMatch(Row row) {
            return axis.mayPass(row, value -> pattern.mayGive(outcome, ((Value.Characters) value).text()));
        }
    }
}
