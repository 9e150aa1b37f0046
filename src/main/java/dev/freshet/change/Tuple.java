package dev.freshet.change;

import dev.freshet.row.Cell;
import dev.freshet.row.Row;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A row as pgoutput sends it: each value as PostgreSQL's own text, null, or left out as untouched. */
final class Tuple {
    /** A longer value is {@link Cell#UNKNOWN}, though it is still known whether it changed. */
    static final int MAX_CELL_BYTES = 8 << 10;

    /** Null for SQL's null, and for a value that was left out. */
    private final @Nullable ByteBuffer[] values;

    private final boolean[] untouched;
    private final List<String> columns;

    Tuple(ByteBuffer message, List<String> columns) {
        int count = message.getShort();
        if (count != columns.size()) {
            throw new IllegalStateException("a row has " + count + " values for " + columns.size() + " columns");
        }
        this.columns = columns;
        this.values = new ByteBuffer[count];
        this.untouched = new boolean[count];
        for (int i = 0; i < count; i++) {
            byte kind = message.get();
            switch (kind) {
                case 'n' -> {}
                case 'u' -> untouched[i] = true;
                case 't' -> values[i] = PgOutput.counted(message);
                default -> throw new IllegalStateException("a row has a value of unknown kind " + kind);
            }
        }
    }

    Row row() {
        return rowAfter(Row.UNKNOWN);
    }

    /** This row, with what an update left untouched taken from the one before. */
    Row rowAfter(Row before) {
        Map<String, Cell> cells = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            String column = columns.get(i);
            cells.put(column, untouched[i] ? before.get(column) : cell(values[i]));
        }
        return new Row(Collections.unmodifiableMap(cells));
    }

    /** The columns that were left untouched, or that read byte for byte as they did. */
    Set<String> unchangedSince(@Nullable Tuple before) {
        Set<String> unchanged = new HashSet<>();
        for (int i = 0; i < values.length; i++) {
            if (untouched[i]
                    || (before != null && !before.untouched[i] && Objects.equals(before.values[i], values[i]))) {
                unchanged.add(columns.get(i));
            }
        }
        return Collections.unmodifiableSet(unchanged);
    }

    private static Cell cell(@Nullable ByteBuffer value) {
        if (value == null) {
            return Cell.NULL;
        }
        return value.remaining() > MAX_CELL_BYTES ? Cell.UNKNOWN : new Cell.Text(PgOutput.text(value));
    }
}
