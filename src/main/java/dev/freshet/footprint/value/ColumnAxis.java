package dev.freshet.footprint.value;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.freshet.footprint.Anchor;
import dev.freshet.row.Cell;
import dev.freshet.row.Row;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A column and the way that its values compare. */
public record ColumnAxis(String column, Domain domain) implements Anchor.Axis {
    private static final Interner<ColumnAxis> SHARED = Interners.newWeakInterner();

    /** One object for all the footprints that test this column. */
    public static ColumnAxis shared(String column, Domain domain) {
        return SHARED.intern(new ColumnAxis(column, domain));
    }

    @Override
    public @Nullable Value keyOf(String text) {
        return domain.parse(text);
    }

    /** Whether a row's value may pass a test that null never does. */
    boolean mayPass(Row row, Predicate<Value> test) {
        Cell cell = row.get(column);
        if (cell instanceof Cell.Text known) {
            Value value = domain.parse(known.text());
            return value == null || test.test(value);
        }
        return !Cell.NULL.equals(cell);
    }
}
